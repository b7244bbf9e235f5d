package dev.jpages.internal.cli.shared.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.jpages.internal.cli.shared.saved.ReportReader;
import dev.jpages.internal.report.Report;
import java.time.Instant;

/** Reports made by hand, for states that are hard to get from a real JVM. */
public final class Samples {
  private static final long MIB = 1 << 20;
  private static final String REPORT =
      """
      {"schemaVersion": 1, "takenAt": "%s",
       "jvm": {"pid": 7, "main": "com.example.shop.ShopApplication", "version": "17.0.15", "gc": "G1",
               "flags": {"UseLargePages": false, "UseTransparentHugePages": false}},
       "source": {"layout": "outside", "sampledBy": "cli", "evidence": ["smaps"], "sampleMillis": 1},
       "areas": [
         {"name": "heap", "committedBytes": 1073741824, "heldBytes": 1073741824,
          "residentBytes": 536870912, "swappedBytes": 0, "hugeBytes": 0, "midSizeBytes": 268435456},
         {"name": "direct-buffers", "count": 3, "committedBytes": 4194304, "residentBytes": 4194304,
          "swappedBytes": 0, "hugeBytes": 0,
          "lowerBounds": {"count": "FFM", "residentBytes": "FFM", "hugeBytes": "FFM"}},
         {"name": "mapped-buffers", "residentBytes": 0, "hugeBytes": 0,
          "buffers": [{"start": "0x7f0000000000", "path": "/data/<i>.idx", "residentBytes": 0}]},
         {"name": "code-cache", "residentBytes": 8388608, "hugeBytes": 0},
         {"name": "metaspace", "residentBytes": 8388608, "hugeBytes": 0},
         {"name": "gc-tables", "residentBytes": 8388608, "hugeBytes": 0},
         {"name": "thread-stacks", "count": 120, "residentBytes": 8388608, "hugeBytes": 0},
         {"name": "files", "residentBytes": 8388608, "hugeBytes": 0,
          "files": [{"path": "/lib/libjvm.so", "residentBytes": 8388608, "hugeBytes": 0}]},
         {"name": "native", "allocator": "glibc", "freedBytes": 33554432, "residentBytes": %d,
          "hugeBytes": 0, "lowerBounds": {"freedBytes": "the walk was cut off"},
          "parts": [{"name": "malloc-main", "residentBytes": 2097152, "hugeBytes": 0},
                    {"name": "malloc-arenas", "residentBytes": %d, "hugeBytes": 0}]}],
       "total": {"residentBytes": %d, "swappedBytes": 0, "hugeBytes": 0},
       "host": {"thp": {"enabled": "madvise", "sizes": [], "khugepaged": {},
                        "counters": {"thp_fault_alloc": %d, "compact_stall": 9}}},
       "findings": [
         {"id": "first", "severity": "problem", "evidence": "%6$s", "cause": "Its cause.",
          "fix": "run:\\nsudo the-command", "cost": "About 95 MiB more."},
         {"id": "second", "severity": "warning", "evidence": "%6$s", "cause": "%6$s", "fix": "a"},
         {"id": "third", "severity": "info", "evidence": "%6$s", "cause": "%6$s", "fix": "b"}]}
      """;

  private Samples() {}

  /**
   * A service at this minute of its life. Its malloc arenas hold 64 MiB, and 10 more each minute.
   */
  public static String leakingJson(int minute) {
    long arenas = (64 + 10L * minute) * MIB;
    return REPORT.formatted(
        Instant.ofEpochSecond(60L * minute),
        arenas + 2 * MIB,
        arenas,
        arenas + 558 * MIB,
        1000 + minute,
        "Many words. ".repeat(12));
  }

  public static Report leaking(int minute) {
    return parse(leakingJson(minute));
  }

  public static Report parse(String json) {
    return ReportReader.read(json.getBytes(UTF_8));
  }
}
