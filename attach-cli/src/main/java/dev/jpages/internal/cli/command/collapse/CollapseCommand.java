package dev.jpages.internal.cli.command.collapse;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.jpages.internal.Coverage;
import dev.jpages.internal.cli.shared.format.Wording;
import dev.jpages.internal.cli.shared.libc.JnaScan;
import dev.jpages.internal.cli.shared.options.Choices;
import dev.jpages.internal.cli.shared.target.Method;
import dev.jpages.internal.cli.shared.target.Observer;
import dev.jpages.internal.cli.shared.target.Targets;
import dev.jpages.internal.cli.shared.terminal.BadInput;
import dev.jpages.internal.cli.shared.terminal.Console;
import dev.jpages.internal.cli.shared.terminal.ExitCode;
import dev.jpages.internal.hotspot.Layout;
import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.linux.LinuxProcess;
import dev.jpages.internal.linux.RangeSet;
import dev.jpages.internal.linux.Snapshot;
import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Placement;
import dev.jpages.internal.report.Report;
import dev.jpages.internal.report.Sizes;
import dev.jpages.internal.sample.Claim;
import dev.jpages.internal.sample.SampleOptions;
import dev.jpages.internal.text.Printable;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code jpages collapse}. */
@Command(
    name = "collapse",
    description = "Ask the kernel to make a JVM's heap huge now. This changes the target.")
public final class CollapseCommand implements Callable<Integer> {
  @Parameters(
      paramLabel = "TARGET",
      description = "A pid, or a unique part of a main class or jar name.")
  String target = "";

  @Option(
      names = "--area",
      paramLabel = "NAME",
      description = "The area to collapse (default heap).")
  String area = Area.HEAP;

  @Option(names = "--dry-run", description = "Say what would be done, and change nothing.")
  boolean dryRun;

  @Option(
      names = {"-y", "--yes"},
      description = "Do not ask.")
  boolean yes;

  @Override
  public Integer call() throws IOException {
    area = Choices.pick("--area", area, Area.NAMES);
    LinuxProcess process = Targets.jvm(target);
    // Only the agent tells buffers from the native memory and the files around them.
    Method method =
        area.endsWith("-buffers")
            ? new Method(
                true, Method.Sampling.CLI, SampleOptions.DEFAULT, Method.DEFAULT_TIMEOUT_MILLIS)
            : Method.OUTSIDE;
    try (Collapser collapser = new Collapser(process);
        Observer observer = new Observer(process, method)) {
      String obstacle = collapser.obstacle();
      if (obstacle != null && !dryRun) {
        throw new CannotMeasure(obstacle);
      }
      Report before = observer.take();
      Plan plan = affordable(process, before, plan(process, observer));
      if (plan.blocks().isEmpty()) {
        Console.print(line("nothing to collapse", before));
        return ExitCode.DONE;
      }
      String intent =
          " collapse "
              + blocks(plan.blocks().size())
              + " of "
              + Sizes.text(plan.blockBytes())
              + " in the "
              + area
              + " area of "
              + Wording.identity(before.jvm())
              + "; its resident size may grow by up to "
              + Sizes.text(plan.growthBytes());
      if (dryRun) {
        Console.print(Printable.of("would" + intent) + "\n" + line("now", before));
        if (obstacle != null) {
          Console.notice(obstacle);
        }
        return ExitCode.DONE;
      }
      Console.notice("about to" + intent);
      if (!yes) {
        if (!isConfirmed()) {
          Console.notice("nothing was changed");
          return ExitCode.DONE;
        }
        // The heap has moved on while the question stood; the answer covers this much growth.
        plan = plan(process, observer).within(plan.growthBytes());
      }
      Collapser.Outcome outcome =
          collapser.run(plan, before.host(), new Progress(plan.blocks().size()));
      outcome
          .refused()
          .forEach(
              (reason, count) ->
                  Console.notice("the kernel refused " + blocks(count) + ": " + reason));
      Console.print(line("before", before) + line("after ", observer.take()));
      if (outcome.stopped() != null) {
        throw new CannotMeasure("stopped early: " + outcome.stopped());
      }
      return outcome.collapsed() == 0 && !outcome.refused().isEmpty()
          ? ExitCode.CANNOT_MEASURE
          : ExitCode.DONE;
    }
  }

  private Plan plan(LinuxProcess process, Observer observer) throws IOException {
    Layout layout = observer.locate();
    RangeSet earlier = RangeSet.EMPTY;
    for (Claim claim : Coverage.of(layout, Snapshot.of(process))) {
      if (claim.name().equals(area)) {
        return Plan.of(process, claim.ranges().minus(earlier), JnaScan.OPENER);
      }
      earlier = earlier.union(claim.ranges());
    }
    throw new CannotMeasure("cannot locate the " + area + " area: " + layout.missing().get(area));
  }

  /** The plan, as far as it is known to fit; fails where it is known not to work. */
  private static Plan affordable(LinuxProcess process, Report report, Plan plan)
      throws IOException {
    Placement placement = report.host().target();
    if (plan.blocks().isEmpty() || placement == null) {
      return plan;
    }
    if (Objects.equals(placement.thpEnabled(), false)) {
      throw new CannotMeasure(
          "process "
              + process.pid()
              + " runs under PR_SET_THP_DISABLE, so the kernel collapses nothing; `jpages report "
              + process.pid()
              + "` gives the fix");
    }
    Plan fitting = placement.memoryCgroup() == null ? plan.within(0) : plan;
    if (fitting.blocks().size() < plan.blocks().size()) {
      Console.notice(
          "leaving out "
              + blocks(plan.blocks().size() - fitting.blocks().size())
              + " with holes, as the memory limit is unknown: "
              + placement.unknown().get("memoryCgroup"));
    }
    Room.require(process, report.host(), fitting.growthBytes() + fitting.blockBytes());
    return fitting;
  }

  private static boolean isConfirmed() throws IOException {
    if (!Console.isTerminal(0)) {
      throw new BadInput(
          "standard input is no terminal, so jpages cannot ask; add --yes to go ahead");
    }
    System.err.print("Go ahead? [y/N] ");
    System.err.flush();
    String answer = new BufferedReader(new InputStreamReader(System.in, UTF_8)).readLine();
    return answer != null && List.of("y", "yes").contains(answer.strip().toLowerCase(Locale.ROOT));
  }

  private static String blocks(long count) {
    return count + (count == 1 ? " block" : " blocks");
  }

  private String line(String label, Report report) {
    Area sampled = requireNonNull(report.area(area));
    return label
        + "  "
        + area
        + ": "
        + (sampled.hugeShare() == null
            ? "nothing is resident"
            : Wording.share(sampled)
                + " on huge pages ("
                + Wording.huge(sampled)
                + " of "
                + Wording.size(sampled.residentBytes())
                + " resident)")
        + "\n";
  }
}
