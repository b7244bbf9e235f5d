package dev.jpages.internal.cli.command.collapse;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.jpages.internal.Coverage;
import dev.jpages.internal.cli.shared.format.Wording;
import dev.jpages.internal.cli.shared.libc.JnaScan;
import dev.jpages.internal.cli.shared.observe.Method;
import dev.jpages.internal.cli.shared.observe.Observer;
import dev.jpages.internal.cli.shared.observe.Targets;
import dev.jpages.internal.cli.shared.options.Choices;
import dev.jpages.internal.cli.shared.terminal.BadInput;
import dev.jpages.internal.cli.shared.terminal.Console;
import dev.jpages.internal.cli.shared.terminal.ExitCode;
import dev.jpages.internal.diagnosis.Collapse;
import dev.jpages.internal.hotspot.Layout;
import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.linux.LinuxProcess;
import dev.jpages.internal.linux.RangeSet;
import dev.jpages.internal.linux.Snapshot;
import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Placement;
import dev.jpages.internal.report.Report;
import dev.jpages.internal.report.Share;
import dev.jpages.internal.report.Sizes;
import dev.jpages.internal.sample.Claim;
import dev.jpages.internal.sample.SampleOptions;
import dev.jpages.internal.text.Printable;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code jpages collapse}. */
@Command(
    name = "collapse",
    description = "Ask the kernel to make a JVM's heap huge now. This changes the target.")
public final class CollapseCommand implements Callable<Integer> {
  private static final double MOSTLY_SMALL = 0.5;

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
    try (Collapser collapser = new Collapser(process);
        Observer observer = new Observer(process, method(process))) {
      String obstacle = collapser.obstacle();
      if (obstacle != null && !dryRun) {
        throw new CannotMeasure(obstacle);
      }
      Report before = observer.take();
      Plan wanted = plan(process, observer);
      if (wanted.blocks().isEmpty()) {
        return nothingToCollapse(before, wanted);
      }
      requireAllowed(before);
      Plan plan = affordable(process, before, wanted);
      if (dryRun) {
        Console.print(Printable.of("would " + intent(plan, before)) + "\n" + line("now", before));
        if (obstacle != null) {
          Console.notice(obstacle);
        }
        return ExitCode.DONE;
      }
      Console.notice("about to " + intent(plan, before));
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
      return conclude(outcome, before, observer);
    }
  }

  /** The agent is used only for buffers that cannot be located from outside. */
  private Method method(LinuxProcess process) throws IOException {
    if (!area.endsWith("-buffers")) {
      return Method.OUTSIDE;
    }
    try (Observer outside = new Observer(process, Method.OUTSIDE)) {
      return outside.locate().claim(area) != null
          ? Method.OUTSIDE
          : new Method(
              Method.AgentUse.REQUIRED,
              Method.Sampling.CLI,
              SampleOptions.DEFAULT,
              Method.DEFAULT_TIMEOUT_MILLIS);
    }
  }

  /** An area that is huge needs nothing. One that is small and stays so is a failure. */
  private int nothingToCollapse(Report report, Plan plan) throws CannotMeasure {
    Share share = requireNonNull(report.area(area)).hugeShare();
    if (share != null && share.max() < MOSTLY_SMALL) {
      throw refusal(
          report,
          "no block of "
              + Sizes.text(plan.blockBytes())
              + " with a resident page lies wholly in the "
              + area
              + " area");
    }
    Console.print(line("nothing to collapse", report));
    return ExitCode.DONE;
  }

  private void requireAllowed(Report report) throws CannotMeasure {
    String obstacle = Collapse.obstacle(report, area);
    if (obstacle != null) {
      throw refusal(report, obstacle);
    }
  }

  private static CannotMeasure refusal(Report report, String reason) {
    return new CannotMeasure(
        reason
            + ", so nothing can be collapsed; `jpages report "
            + report.jvm().pid()
            + "` gives other fixes");
  }

  private String intent(Plan plan, Report report) {
    return "collapse "
        + blocks(plan.blocks().size())
        + " of "
        + Sizes.text(plan.blockBytes())
        + " in the "
        + area
        + " area of "
        + Wording.identity(report.jvm())
        + "; its resident size may grow by up to "
        + Sizes.text(plan.growthBytes());
  }

  private int conclude(Collapser.Outcome outcome, Report before, Observer observer)
      throws IOException {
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

  /** The plan, as far as it is known to fit. */
  private static Plan affordable(LinuxProcess process, Report report, Plan plan)
      throws IOException {
    Placement placement = requireNonNull(report.host().target());
    Plan fitting = placement.memoryCgroup() == null ? plan.within(0) : plan;
    String unknown = "the memory limit is unknown: " + placement.unknown().get("memoryCgroup");
    if (fitting.blocks().isEmpty()) {
      throw new CannotMeasure("every block has holes to fill, and " + unknown);
    }
    int leftOut = plan.blocks().size() - fitting.blocks().size();
    if (leftOut > 0) {
      Console.notice("leaving out " + blocks(leftOut) + " with holes, as " + unknown);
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
