package dev.jpages.internal.cli.command.serve;

import dev.jpages.internal.cli.shared.options.Amounts;
import dev.jpages.internal.cli.shared.terminal.BadInput;
import dev.jpages.internal.cli.shared.terminal.Console;
import dev.jpages.internal.cli.shared.terminal.ExitCode;
import dev.jpages.internal.cli.shared.terminal.OutputFile;
import java.net.InetSocketAddress;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code jpages serve}. */
@Command(
    name = "serve",
    description = "Serve Prometheus metrics for every JVM on this host; attaches to none.")
public final class ServeCommand implements Callable<Integer> {
  @Option(
      names = "--listen",
      paramLabel = "ADDRESS",
      description = "HOST:PORT (default 127.0.0.1:9464); :PORT is every interface.")
  @Nullable String listen;

  @Option(
      names = "--cache",
      paramLabel = "DURATION",
      converter = Amounts.Millis.class,
      description = "How long scrapes share one round of samples (default 5s).")
  long cacheMillis = 5000;

  @Option(
      names = "--timeout",
      paramLabel = "DURATION",
      converter = Amounts.Millis.class,
      description = "The most that a scrape waits for samples (default 8s).")
  long timeoutMillis = 8000;

  @Option(
      names = "--once",
      description = "Print the metrics once and exit, for the node exporter's textfile collector.")
  boolean once;

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "With --once, write to this file, whole or not at all.")
  @Nullable String out;

  @Override
  public Integer call() throws InterruptedException {
    if (once && listen != null) {
      throw new BadInput("--once does not listen; drop --once or --listen");
    }
    if (!once && out != null) {
      throw new BadInput("--out goes with --once; add that, or drop --out");
    }

    Fleet fleet = new Fleet(cacheMillis, timeoutMillis);
    if (!once) {
      InetSocketAddress address = ListenAddress.parse(listen == null ? "127.0.0.1:9464" : listen);
      Console.notice(
          "serving "
              + Endpoint.open(address, fleet)
              + (address.getAddress().isLoopbackAddress() ? "" : " to anyone who can reach it"));
      new CountDownLatch(1).await();
    } else if (out == null || out.equals("-")) {
      Console.print(fleet.scrapeOnce().text());
    } else {
      new OutputFile(out).write(fleet.scrapeOnce().text());
    }
    return ExitCode.DONE;
  }
}
