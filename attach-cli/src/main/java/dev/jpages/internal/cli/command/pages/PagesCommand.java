package dev.jpages.internal.cli.command.pages;

import static java.util.Objects.requireNonNull;

import dev.jpages.internal.Coverage;
import dev.jpages.internal.cli.shared.format.FlagTable;
import dev.jpages.internal.cli.shared.libc.JnaScan;
import dev.jpages.internal.cli.shared.observe.Method;
import dev.jpages.internal.cli.shared.observe.MethodOptions;
import dev.jpages.internal.cli.shared.observe.Observer;
import dev.jpages.internal.cli.shared.observe.Targets;
import dev.jpages.internal.cli.shared.options.Choices;
import dev.jpages.internal.cli.shared.options.FlagOption;
import dev.jpages.internal.cli.shared.terminal.BadInput;
import dev.jpages.internal.cli.shared.terminal.Console;
import dev.jpages.internal.cli.shared.terminal.ExitCode;
import dev.jpages.internal.hotspot.Layout;
import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.linux.FlagWord;
import dev.jpages.internal.linux.LinuxProcess;
import dev.jpages.internal.linux.Mapping;
import dev.jpages.internal.linux.Snapshot;
import dev.jpages.internal.report.Area;
import dev.jpages.internal.sample.Claim;
import dev.jpages.internal.sample.Evidence;
import dev.jpages.internal.sample.PageCursor;
import dev.jpages.internal.sample.PageRange;
import dev.jpages.internal.sample.SampleOptions;
import dev.jpages.internal.sample.Sampler;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code jpages pages}. */
@Command(
    name = "pages",
    description = "Show a range of any process, or an area of a JVM, page by page.")
public final class PagesCommand implements Callable<Integer> {
  // The areas that depend on where the buffers are. The agent finds those under every collector.
  private static final List<String> DEPEND_ON_BUFFERS =
      List.of(Area.DIRECT_BUFFERS, Area.MAPPED_BUFFERS, Area.FILES, Area.NATIVE);

  private interface Summary {
    Area take() throws IOException;
  }

  @Parameters(
      index = "0",
      paramLabel = "PID",
      description = "The process; with --area, a JVM's name works too.")
  String target = "";

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "START-END",
      parameterConsumer = PastedRange.Words.class,
      description = "In hex. A line of /proc/PID/maps, START+SIZE or one address works too.")
  @Nullable String range;

  @Option(
      names = "--area",
      paramLabel = "NAME",
      description = "An area of the report, such as heap.")
  @Nullable String area;

  @Option(names = "--mapping", description = "Take the whole mapping that holds the address.")
  boolean mapping;

  @Option(names = "--table", description = "A row for each page.")
  boolean table;

  @Mixin FlagOption flags;

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description = "table (default) or json; with --table, json is a line for each page.")
  String format = "table";

  @Option(
      names = "--no-agent",
      description = "Locate the area from outside, also where it depends on the buffers.")
  boolean noAgent;

  private boolean json;

  @Override
  public Integer call() throws IOException {
    json = Choices.pick("--format", format, List.of("table", "json")).equals("json");
    if ((flags.name() != null || flags.ratios) && table) {
      throw new BadInput(
          "--table shows pages, and --ratios and --flag count them; give one of them");
    }
    if ((range == null) == (area == null)) {
      throw new BadInput("give either a range, as in `jpages pages PID START-END`, or --area NAME");
    }
    if (range != null) {
      showRange(PastedRange.parse(range));
    } else if (mapping) {
      throw new BadInput("--mapping widens an address; drop it with --area");
    } else {
      showArea(Choices.pick("--area", requireNonNull(area), Area.NAMES));
    }
    return ExitCode.DONE;
  }

  private void showRange(PastedRange pasted) throws IOException {
    Snapshot snapshot = Snapshot.of(Targets.process(target));
    Mapping whole = mapping ? snapshot.requireMappingAt(pasted.start()) : null;
    PageRange pages =
        whole == null
            ? PageRange.between(snapshot, JnaScan.OPENER, pasted.start(), pasted.end())
            : PageRange.between(snapshot, JnaScan.OPENER, whole.start(), whole.end());
    show(snapshot, pages, () -> pages.area(SampleOptions.CENSUS));
  }

  private void showArea(String name) throws IOException {
    LinuxProcess process = Targets.jvm(target);
    Layout layout;
    try (Observer observer =
        new Observer(
            process,
            noAgent || !DEPEND_ON_BUFFERS.contains(name)
                ? Method.OUTSIDE
                : new Method(
                    Method.AgentUse.WHERE_SAFE,
                    Method.Sampling.CLI,
                    SampleOptions.DEFAULT,
                    Method.DEFAULT_TIMEOUT_MILLIS))) {
      layout = observer.locate();
      MethodOptions.noticeFallback(observer);
    }
    Snapshot snapshot = Snapshot.of(process);
    List<Claim> claims = Coverage.of(layout, snapshot);
    int index = claims.stream().map(Claim::name).toList().indexOf(name);
    if (index < 0) {
      throw new CannotMeasure(
          "cannot locate "
              + name
              + " in process "
              + process.pid()
              + ": "
              + layout.missing().getOrDefault(name, "the JVM does not tell"));
    }
    // Only the sample tells which of a ZGC heap's views shows a page.
    Sampler sampler = Sampler.ofAreas(snapshot, JnaScan.OPENER, claims.subList(0, index + 1));
    sampler.sample(false);
    PageRange pages = PageRange.of(snapshot, JnaScan.OPENER, sampler.observable(index));
    show(snapshot, pages, () -> sampler.takeCensus(index));
  }

  private void show(Snapshot snapshot, PageRange pages, Summary summary) throws IOException {
    LinuxProcess process = snapshot.process();
    long pageSize = snapshot.pageSize();
    String flag = flags.name();
    flags.noticeObstacle(Evidence.KPAGEFLAGS.obstacle(snapshot, JnaScan.OPENER));
    if (table) {
      try (PageCursor cursor = pages.cursor()) {
        new PageRows(json, pageSize, Console::print).print(cursor);
      }
    } else if (json) {
      Console.print(
          PagesSummary.json(
              summary.take(), process.pid(), pageSize, pages.count(FlagWord.PAGEMAP_NAMES)));
    } else if (flag != null || flags.ratios) {
      StringBuilder out = new StringBuilder();
      FlagTable.append(out, pages.count(flag == null ? FlagWord.names() : List.of(flag)));
      Console.print(out);
    } else {
      Console.print(
          PagesSummary.text(
              summary.take(), process.pid(), pageSize, pages.count(FlagWord.PAGEMAP_NAMES)));
    }
  }
}
