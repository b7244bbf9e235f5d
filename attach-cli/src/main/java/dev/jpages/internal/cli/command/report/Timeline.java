package dev.jpages.internal.cli.command.report;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.jpages.internal.cli.shared.format.TakenAt;
import dev.jpages.internal.cli.shared.format.Wording;
import dev.jpages.internal.cli.shared.format.html.Html;
import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Backed;
import dev.jpages.internal.report.Finding;
import dev.jpages.internal.report.Report;
import dev.jpages.internal.report.Share;
import dev.jpages.internal.report.Sizes;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The heap over time, for each JVM that left dumps in a directory. */
final class Timeline {
  private static final int MAX_JVMS = 8;

  private Timeline() {}

  static void append(Html html, List<Report> history) {
    html.section("timeline", "Timeline");
    // The JVM of the newest dump comes first. In containers, many share one pid.
    Map<String, NavigableMap<Long, Report>> byJvm = new LinkedHashMap<>();
    for (int i = history.size() - 1; i >= 0; i--) {
      Report report = history.get(i);
      long millis = TakenAt.of(report).toEpochMilli();
      byJvm
          .computeIfAbsent(Wording.identity(report.jvm()), jvm -> new TreeMap<>())
          .putIfAbsent(millis, report);
    }
    int drawn = 0;
    for (String jvm : byJvm.keySet().stream().limit(MAX_JVMS).toList()) {
      NavigableMap<Long, Report> dumps = requireNonNull(byJvm.get(jvm));
      appendJvm(html, jvm, dumps);
      drawn += dumps.size();
    }
    if (drawn < history.size()) {
      html.element(
          "p.quiet",
          "Not drawn: "
              + (history.size() - drawn)
              + " of "
              + history.size()
              + " dumps, which have no time of their own or are of JVMs before the latest "
              + MAX_JVMS
              + ".");
    }
    html.element("p.quiet", "The rest of this page shows the newest dump.").close();
  }

  private static void appendJvm(Html html, String jvm, NavigableMap<Long, Report> dumps) {
    html.open("figure")
        .open("figcaption")
        .element("b", jvm)
        .element("span", dumps.size() + (dumps.size() == 1 ? " dump" : " dumps"))
        .close()
        .open("div.charts");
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
    html.close()
        .foldedTable("The figures", "Time", "Resident", "Huge", "Share", "Swapped", "Findings");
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
    html.endTable().close().close();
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
