package dev.jpages.internal.host;

import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.linux.SystemRoot;
import dev.jpages.internal.report.Sizes;
import dev.jpages.internal.report.Thp;
import dev.jpages.internal.report.ThpMode;
import dev.jpages.internal.text.NumberList;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads the modes and counters of transparent huge pages. */
final class ThpReader {
  private static final List<String> SIZE_COUNTERS =
      List.of("anon_fault_alloc", "anon_fault_fallback", "shmem_alloc", "shmem_fallback", "split");

  private ThpReader() {}

  static Thp read(SystemRoot root) throws IOException {
    String enabled = Readings.chosen(root.read(Thp.DIRECTORY + "/enabled"));
    if (enabled == null) {
      throw new CannotMeasure(Thp.DIRECTORY + "/enabled marks no mode as chosen");
    }
    Readings in = new Readings(root);
    List<Thp.Size> sizes = new ArrayList<>();
    for (long bytes : Readings.sizesIn(root, Thp.DIRECTORY)) {
      sizes.add(size(root, bytes));
    }
    Map<String, Long> counters = null;
    try {
      counters = counters(root.read("/proc/vmstat"));
    } catch (IOException e) {
      in.failed("counters", e);
    }
    return new Thp(
        enabled,
        in.mode("defrag", Thp.DIRECTORY + "/defrag"),
        in.mode("shmemEnabled", Thp.DIRECTORY + "/shmem_enabled"),
        in.number("useZeroPage", Thp.DIRECTORY + "/use_zero_page"),
        in.number("shrinkUnderused", Thp.DIRECTORY + "/shrink_underused"),
        sizes,
        khugepaged(root),
        counters,
        in.unknown);
  }

  private static Thp.Size size(SystemRoot root, long bytes) throws IOException {
    String directory = Thp.DIRECTORY + Sizes.directory(bytes);
    String enabled = Readings.chosen(root.readIfPresent(directory + "/enabled"));
    String shmem = Readings.chosen(root.readIfPresent(directory + "/shmem_enabled"));
    Map<String, Long> counters = new LinkedHashMap<>();
    // Each is a file of its own, and every sample pays for them.
    if (isOn(enabled) || isOn(shmem)) {
      for (String name : SIZE_COUNTERS) {
        String count = root.readIfPresent(directory + "/stats/" + name);
        if (count != null) {
          counters.put(name, Readings.parse(count, name));
        }
      }
    }
    return new Thp.Size(bytes, enabled, shmem, counters.isEmpty() ? null : counters);
  }

  private static boolean isOn(@Nullable String mode) {
    return mode != null && ThpMode.of(mode) != ThpMode.NEVER;
  }

  private static Thp.Khugepaged khugepaged(SystemRoot root) {
    Readings in = new Readings(root);
    String at = Thp.DIRECTORY + "/khugepaged/";
    return new Thp.Khugepaged(
        in.number("pagesToScan", at + "pages_to_scan"),
        in.number("scanSleepMillis", at + "scan_sleep_millisecs"),
        in.number("allocSleepMillis", at + "alloc_sleep_millisecs"),
        in.number("defrag", at + "defrag"),
        in.number("maxPtesNone", at + "max_ptes_none"),
        in.number("maxPtesSwap", at + "max_ptes_swap"),
        in.number("maxPtesShared", at + "max_ptes_shared"),
        in.number("pagesCollapsed", at + "pages_collapsed"),
        in.number("fullScans", at + "full_scans"),
        in.unknown);
  }

  static Map<String, Long> counters(String vmstat) throws CannotMeasure {
    Map<String, Long> counters = new LinkedHashMap<>();
    for (String line : NumberList.split(vmstat, '\n')) {
      int space = line.indexOf(' ');
      if (space > 0 && (line.startsWith("thp_") || line.startsWith("compact_"))) {
        counters.put(
            line.substring(0, space), Readings.parse(line.substring(space + 1), "/proc/vmstat"));
      }
    }
    return counters;
  }
}
