package dev.jpages.internal.cli.command.host;

import dev.jpages.internal.cli.shared.format.Wording;
import dev.jpages.internal.cli.shared.terminal.Grid;
import dev.jpages.internal.cli.shared.terminal.Style;
import dev.jpages.internal.report.Host;
import dev.jpages.internal.report.Hugetlb;
import dev.jpages.internal.report.Sizes;
import dev.jpages.internal.report.Thp;
import dev.jpages.internal.report.ThpMode;
import dev.jpages.internal.text.Printable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The host's settings for a terminal, under the kernel's own names. */
final class HostTable {
  private static final int INDENT = 13;

  private final StringBuilder out = new StringBuilder();
  private final Host host;
  private final Style style;

  private HostTable(Host host, Style style) {
    this.host = host;
    this.style = style;
  }

  static String render(Host host, Style style) {
    HostTable table = new HostTable(host, style);
    table.opening();
    table.thp();
    table.hugetlb();
    table.freeBlocks();
    table.vm();
    return table.out.toString();
  }

  private void opening() {
    Thp thp = host.thp();
    ThpMode mode =
        thp == null || host.pmdSize() == null ? ThpMode.UNKNOWN : thp.modeOf(host.pmdSize());
    String meaning =
        switch (mode) {
          case ALWAYS -> ": any heap can get huge pages";
          case MADVISE -> ": a JVM needs -XX:+UseTransparentHugePages";
          case NEVER -> ": only hugetlb gives huge pages";
          default -> "";
        };
    out.append(style.paint(Style.BOLD, Printable.of("THP mode " + mode + meaning))).append("\n\n");
    line(
        "kernel",
        "Linux "
            + value(host.kernel())
            + ", pages of "
            + Wording.size(host.pageSize())
            + ", PMD size "
            + Wording.size(host.pmdSize()));
    Host.Memory memory = host.memory();
    line(
        "memory",
        memory == null
            ? unknown("memory")
            : Sizes.text(memory.availableBytes())
                + " of "
                + Sizes.text(memory.totalBytes())
                + " available, "
                + swap(memory));
    for (Host.Node node : host.nodes() == null ? List.<Host.Node>of() : host.nodes()) {
      line(
          "node " + node.node(),
          Sizes.text(node.freeBytes())
              + " of "
              + Sizes.text(node.totalBytes())
              + " free, "
              + (node.cpus().isEmpty() ? "no CPUs" : "CPUs " + node.cpus()));
    }
    out.append('\n');
  }

  private static String swap(Host.Memory memory) {
    long total = memory.swapTotalBytes();
    return total == 0
        ? "no swap"
        : Sizes.text(total - memory.swapFreeBytes()) + " of " + Sizes.text(total) + " swap in use";
  }

  private void thp() {
    Thp thp = host.thp();
    if (thp == null) {
      line("THP", unknown("thp"));
      return;
    }
    line(
        "THP",
        pairs(
            "enabled",
            thp.enabled(),
            "defrag",
            thp.defrag(),
            "shmem_enabled",
            thp.shmemEnabled(),
            "use_zero_page",
            thp.useZeroPage()));
    Thp.Khugepaged daemon = thp.khugepaged();
    line(
        "khugepaged",
        pairs(
            "pages_to_scan",
            daemon.pagesToScan(),
            "scan_sleep_millisecs",
            daemon.scanSleepMillis(),
            "defrag",
            daemon.defrag(),
            "max_ptes_none",
            daemon.maxPtesNone(),
            "pages_collapsed",
            daemon.pagesCollapsed(),
            "full_scans",
            daemon.fullScans()));
    Map<String, Long> counters = thp.counters() == null ? Map.of() : thp.counters();
    line(
        "since boot",
        Stream.of(
                "thp_fault_alloc",
                "thp_fault_fallback",
                "thp_collapse_alloc",
                "thp_collapse_alloc_failed",
                "thp_split_page",
                "thp_split_pmd",
                "compact_stall",
                "compact_fail")
            .map(name -> pairs(name, counters.get(name)))
            .collect(Collectors.joining(" ")));
    if (!thp.sizes().isEmpty()) {
      Grid grid = new Grid("rllrr").row("FOLIO", "ANONYMOUS", "SHARED", "FAULTS", "FALLBACKS");
      for (Thp.Size size : thp.sizes()) {
        Map<String, Long> counts = size.counters() == null ? Map.of() : size.counters();
        grid.row(
            Sizes.text(size.bytes()),
            Objects.toString(size.enabled(), "-"),
            Objects.toString(size.shmemEnabled(), "-"),
            Objects.toString(counts.get("anon_fault_alloc"), ""),
            Objects.toString(counts.get("anon_fault_fallback"), ""));
      }
      grid.appendTo(out.append('\n'));
    }
  }

  private void hugetlb() {
    Hugetlb hugetlb = host.hugetlb();
    out.append('\n');
    if (hugetlb == null) {
      line("hugetlb", unknown("hugetlb"));
      return;
    }
    Grid grid =
        new Grid("lrrrrrr")
            .row(
                "HUGETLB POOL", "PAGES", "FREE", "RESERVED", "SURPLUS", "OVERCOMMIT", "DEMOTES TO");
    for (Hugetlb.Pool pool : hugetlb.pools()) {
      grid.row(
          Sizes.text(pool.pageSize())
              + (Objects.equals(hugetlb.defaultPageSize(), pool.pageSize()) ? " (default)" : ""),
          value(pool.total()),
          value(pool.free()),
          value(pool.reserved()),
          value(pool.surplus()),
          value(pool.overcommit()),
          pool.demoteSize() == null ? "-" : Sizes.text(pool.demoteSize()));
      for (Hugetlb.NodePool node :
          pool.nodes().size() > 1 ? pool.nodes() : List.<Hugetlb.NodePool>of()) {
        grid.row(
            "  node " + node.node(),
            value(node.total()),
            value(node.free()),
            "",
            value(node.surplus()));
      }
    }
    grid.appendTo(out);
    out.append('\n');

    line(
        "hugetlbfs",
        mounts(hugetlb.mounts()) + "; " + pairs("hugetlb_shm_group", hugetlb.shmGroup()));
    line("HVO", hvo(hugetlb));
  }

  private static String mounts(@Nullable List<Hugetlb.Mount> mounts) {
    if (mounts == null) {
      return Wording.UNKNOWN;
    }
    return mounts.isEmpty()
        ? "not mounted"
        : mounts.stream()
            .map(mount -> mount.path() + " (" + mount.options() + ")")
            .collect(Collectors.joining(", "));
  }

  private static String hvo(Hugetlb hugetlb) {
    Boolean on = hugetlb.hvoEnabled();
    if (on == null) {
      return Wording.UNKNOWN + ": " + hugetlb.unknown().get("hvoEnabled");
    }
    return (on ? "on; saves up to " : "off; would save ")
        + Sizes.text(hugetlb.hvoBytes())
        + " on these pools";
  }

  private void freeBlocks() {
    List<Host.Zone> zones = host.freeBlocks();
    out.append('\n');
    if (zones == null || zones.isEmpty() || host.pageSize() == null) {
      line("free blocks", unknown("freeBlocks"));
      return;
    }
    int orders = zones.stream().mapToInt(zone -> zone.byOrder().size()).max().orElseThrow();
    List<String> head = new ArrayList<>(List.of("FREE BLOCKS"));
    for (int order = 0; order < orders; order++) {
      long kib = (host.pageSize() << order) / 1024;
      head.add(kib < 1024 ? kib + "K" : kib / 1024 + "M");
    }
    Grid grid = new Grid("l" + "r".repeat(orders)).row(head.toArray(String[]::new));
    for (Host.Zone zone : zones) {
      grid.row(
          Stream.concat(
                  Stream.of("node " + zone.node() + " " + zone.zone()),
                  zone.byOrder().stream().map(String::valueOf))
              .toArray(String[]::new));
    }
    grid.appendTo(out);
    out.append('\n');
  }

  private void vm() {
    Host.Vm vm = host.vm();
    line(
        "vm",
        vm == null
            ? unknown("vm")
            : pairs(
                "compaction_proactiveness",
                vm.compactionProactiveness(),
                "defrag_mode",
                vm.defragMode(),
                "extfrag_threshold",
                vm.extfragThreshold(),
                "min_free_kbytes",
                vm.minFreeKbytes(),
                "max_map_count",
                vm.maxMapCount(),
                "swappiness",
                vm.swappiness(),
                "zone_reclaim_mode",
                vm.zoneReclaimMode()));
    Host.Mglru mglru = host.mglru();
    line("MGLRU", mglru == null ? unknown("mglru") : mglru(mglru));
  }

  private static String mglru(Host.Mglru mglru) {
    return (mglru.enabled() ? "on; " : "off; ")
        + pairs("enabled", mglru.features(), "min_ttl_ms", mglru.minTtlMillis());
  }

  private void line(String label, String text) {
    style.wrap(out, label + " ".repeat(Math.max(1, INDENT - label.length())), INDENT, text);
  }

  private String unknown(String field) {
    return Wording.UNKNOWN + ": " + host.unknown().getOrDefault(field, "it was not read");
  }

  private static String pairs(@Nullable Object... namesAndValues) {
    StringJoiner text = new StringJoiner(" ");
    for (int i = 0; i < namesAndValues.length; i += 2) {
      text.add(namesAndValues[i] + "=" + value(namesAndValues[i + 1]));
    }
    return text.toString();
  }

  private static String value(@Nullable Object value) {
    return Objects.toString(value, Wording.UNKNOWN);
  }
}
