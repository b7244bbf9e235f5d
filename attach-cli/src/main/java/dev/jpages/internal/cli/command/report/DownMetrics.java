package dev.jpages.internal.cli.command.report;

import dev.jpages.internal.cli.shared.format.metrics.ReportMetrics;
import dev.jpages.internal.cli.shared.format.metrics.Series;
import dev.jpages.internal.cli.shared.terminal.Console;
import dev.jpages.internal.host.HostReader;
import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.linux.SystemRoot;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * What replaces a file of metrics when its JVM cannot be measured. A collector would otherwise go
 * on serving the old figures.
 */
final class DownMetrics {
  private static final Pattern UP =
      Pattern.compile("jpages_jvm_up\\{(?:main=\"(.*)\",)?pid=\"(\\d{1,10})\"} .*");

  private DownMetrics() {}

  /** {@code jpages_jvm_up} 0, and the host's series. */
  static String render(String target, Path oldFile) {
    Series series = new Series();
    addDown(series, target, oldFile);
    try {
      ReportMetrics.addHost(series, HostReader.read(SystemRoot.LIVE));
    } catch (IOException e) {
      Console.notice("cannot read the host's settings: " + CannotMeasure.reason(e));
    }
    return series.text();
  }

  /** Under the labels that the target had in the old file, so that the same series falls to 0. */
  private static void addDown(Series series, String target, Path oldFile) {
    boolean isPid = target.matches("\\d{1,10}");
    Matcher up = UP.matcher(upLine(oldFile));
    if (up.matches()) {
      String main = Objects.toString(up.group(1), "").replaceAll("\\\\(.)", "$1");
      boolean isSame =
          isPid
              ? target.equals(up.group(2))
              : main.toLowerCase(Locale.ROOT).contains(target.toLowerCase(Locale.ROOT));
      if (isSame) {
        ReportMetrics.addFailure(series, Long.valueOf(up.group(2)), main);
        return;
      }
    }
    ReportMetrics.addFailure(series, isPid ? Long.valueOf(target) : null, isPid ? null : target);
  }

  private static String upLine(Path file) {
    if (!Files.isRegularFile(file)) {
      return "";
    }
    try (Stream<String> lines = Files.lines(file)) {
      return lines.filter(line -> line.startsWith("jpages_jvm_up{")).findFirst().orElse("");
    } catch (IOException | UncheckedIOException notOurs) {
      return "";
    }
  }
}
