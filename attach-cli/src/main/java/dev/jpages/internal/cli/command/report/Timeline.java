package dev.jpages.internal.cli.command.report;

import static java.util.Objects.requireNonNullElse;

import dev.jpages.internal.cli.shared.format.Wording;
import dev.jpages.internal.cli.shared.format.html.Html;
import dev.jpages.internal.cli.shared.saved.SavedJvm;
import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Backed;
import dev.jpages.internal.report.Finding;
import dev.jpages.internal.report.Report;
import dev.jpages.internal.report.Share;
import dev.jpages.internal.report.Sizes;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The heap and the resident size over time, for each JVM that left dumps. */
final class Timeline {
  private static final int MAX_JVMS = 8;

  private Timeline() {}

  static void append(Html html, List<SavedJvm> jvms) {
    html.section("timeline", "Timeline");
    // The JVM of this page comes first. The others follow by their number of dumps, so that brief
    // runs of a tool such as jcmd do not push out a service.
    List<SavedJvm> ranked = new ArrayList<>(jvms);
    Collections.reverse(ranked);
    ranked.subList(1, ranked.size()).sort(Comparator.comparingInt(jvm -> -jvm.reports().size()));
    ranked.stream().limit(MAX_JVMS).forEach(jvm -> appendJvm(html, jvm));
    if (ranked.size() > MAX_JVMS) {
      html.element(
          "p.quiet",
          "Not drawn: " + (ranked.size() - MAX_JVMS) + " of " + ranked.size() + " JVMs.");
      ranked.stream().skip(MAX_JVMS).forEach(jvm -> html.element("p.quiet", jvm.summary()));
    }
    String hint = jvms.size() > 1 ? " of the first JVM; --jvm PID or NAME shows another." : ".";
    html.element("p.quiet", "The rest of this page shows the newest dump" + hint).close();
  }

  private static void appendJvm(Html html, SavedJvm jvm) {
    NavigableMap<Long, Report> dumps = new TreeMap<>();
    jvm.reports().forEach(saved -> dumps.put(saved.takenAt().toEpochMilli(), saved.report()));
    html.open("figure")
        .open("figcaption")
        .element("b", Wording.identity(jvm.newest().report().jvm()))
        .element("span", dumps.size() + (dumps.size() == 1 ? " dump" : " dumps"))
        .close();
    if (dumps.size() > 1) {
      appendHeapCharts(html, dumps);
      GrowthTable.append(html, dumps);
    }
    appendFigures(html, dumps);
    html.close();
  }

  private static void appendHeapCharts(Html html, NavigableMap<Long, Report> dumps) {
    html.open("div.charts");

    Chart shares =
        new Chart(dumps, 1)
            .line("first", "heap on huge pages", heap -> share(heap, Share::min))
            .line("second", "the part in use", heap -> share(heap.inUse(), Share::min));
    long most = 1;
    for (Report dump : dumps.values()) {
      most = Math.max(most, requireNonNullElse(dump.heap().residentBytes(), 0L));
      most = Math.max(most, requireNonNullElse(dump.heap().swappedBytes(), 0L));
    }

    long step = Math.max(1, Long.highestOneBit(most) / 4);
    long top = Math.max(most, (most / step + 1) * step);
    Chart sizes =
        new Chart(dumps, (double) top)
            .line("first", "huge", heap -> heap.huge() == null ? null : heap.huge().min())
            .line("second", "resident", Area::residentBytes)
            .line("third", "swapped", heap -> heap.swappedBytes());
    if (dumps.values().stream().anyMatch(dump -> dump.heap().hugeBytesBounds() != null)) {
      shares.line("bound", "heap, at most", heap -> share(heap, Share::max));
      sizes.line("bound", "huge, at most", heap -> heap.huge() == null ? null : heap.huge().max());
    }
    shares.append(html, "100%", "50%", Timeline::tip);
    sizes.append(html, Sizes.text(top), Sizes.text(top / 2), Timeline::tip);
    html.close();
  }

  private static void appendFigures(Html html, NavigableMap<Long, Report> dumps) {
    html.foldedTable(
        "The heap's figures", "Time", "Resident", "Huge", "Share", "Swapped", "Findings");
    for (Report dump : dumps.values()) {
      Area heap = dump.heap();
      html.row(
          dump.takenAt(),
          Wording.size(heap.residentBytes()),
          Wording.huge(heap),
          Wording.share(heap),
          Wording.size(heap.swappedBytes()),
          findings(dump));
    }
    html.endTable().close();
  }

  private static @Nullable Double share(@Nullable Backed backed, Function<Share, Double> bound) {
    Share share = backed == null ? null : backed.hugeShare();
    return share == null ? null : bound.apply(share);
  }

  private static String tip(Report dump) {
    return dump.takenAt()
        + " · "
        + Wording.answer(dump)
        + (dump.findings().isEmpty() ? "" : " · " + findings(dump));
  }

  private static String findings(Report dump) {
    return dump.findings().stream().map(Finding::id).collect(Collectors.joining(", "));
  }
}
