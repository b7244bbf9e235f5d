package dev.jpages.internal.cli.command.probe;

import dev.jpages.internal.cli.shared.options.Amounts;
import dev.jpages.internal.cli.shared.options.Choices;
import dev.jpages.internal.cli.shared.options.FlagOption;
import dev.jpages.internal.cli.shared.terminal.BadInput;
import dev.jpages.internal.cli.shared.terminal.Console;
import dev.jpages.internal.cli.shared.terminal.ExitCode;
import dev.jpages.internal.linux.SystemRoot;
import dev.jpages.internal.report.JsonWriter;
import dev.jpages.internal.report.Sizes;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code jpages probe}. */
@Command(
    name = "probe",
    description = "Show what this kernel gives a fresh allocation, by size and advice.")
public final class ProbeCommand implements Callable<Integer> {
  private static final long SMALLEST = 256 << 10;
  private static final long DEFAULT_MAX = 1 << 30;

  /** The JSON form. */
  public record Result(List<Allocation> trials, String verdict) {}

  @Option(
      names = "--max",
      paramLabel = "SIZE",
      converter = Amounts.Bytes.class,
      description = "The largest allocation (default 1g). The smallest is 256k.")
  @Nullable Long max;

  @Mixin FlagOption flags;

  @Option(names = "--format", paramLabel = "FORMAT", description = "table (default) or json.")
  String format = "table";

  @Override
  public Integer call() throws IOException {
    boolean json = Choices.pick("--format", format, List.of("table", "json")).equals("json");
    String flag = flags.name();
    long pageSize = SystemRoot.LIVE.pageSize();
    List<Allocation> trials = run(largest() & -pageSize);
    flags.noticeObstacle(trials.get(0).after().area().unknown().get("flags"));
    String verdict = Conclusion.of(trials, pageSize, SystemRoot.LIVE.pmdSize());
    if (json) {
      Console.print(JsonWriter.pretty(new Result(trials, verdict)) + "\n");
      return ExitCode.DONE;
    }
    StringBuilder out = new StringBuilder();
    if (flag != null) {
      ProbeTable.appendCounts(out, trials, flag);
    } else if (flags.ratios) {
      ProbeTable.appendRatios(out, trials);
    } else {
      ProbeTable.appendOverview(out, trials);
    }
    Console.style().wrap(out, "\n", 0, verdict);
    Console.print(out);
    return ExitCode.DONE;
  }

  private long largest() throws IOException {
    if (max != null && max < SMALLEST) {
      throw new BadInput("--max: the smallest allocation is 256 KiB; give 256k or more");
    }
    long room = Math.max(SMALLEST, Headroom.bytes(SystemRoot.LIVE));
    if (max != null && max > room) {
      throw new BadInput(
          "--max: "
              + Sizes.text(max)
              + " could push this machine or cgroup out of memory; give "
              + Sizes.text(Long.highestOneBit(room))
              + " or less");
    }
    if (max == null && DEFAULT_MAX > room) {
      Console.notice(
          "memory is short here, so the probe stops at " + Sizes.text(Long.highestOneBit(room)));
    }
    return max != null ? max : Long.highestOneBit(Math.min(room, DEFAULT_MAX));
  }

  private static List<Allocation> run(long largest) throws IOException {
    List<Long> sizes = new ArrayList<>();
    // Small steps around the size of a huge page, and long ones where touching takes time.
    for (long size = SMALLEST; size < largest; size *= size < 4 << 20 ? 2 : 4) {
      sizes.add(size);
    }
    sizes.add(largest);
    Prober prober = new Prober();
    List<Allocation> trials = new ArrayList<>();
    boolean terminal = Console.isTerminal(2);
    try {
      for (int i = 0; i < sizes.size(); i++) {
        String progress =
            "jpages: probing "
                + Sizes.text(sizes.get(i))
                + " ("
                + (i + 1)
                + " of "
                + sizes.size()
                + ")";
        System.err.print(terminal ? "\r" + progress + "  " : progress + "\n");
        for (Advice advice : Advice.values()) {
          trials.add(prober.run(sizes.get(i), advice));
        }
      }
    } finally {
      System.err.print(terminal ? "\r" + " ".repeat(40) + "\r" : "");
    }
    return trials;
  }
}
