package dev.jpages.testapps.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import dev.jpages.testapps.harness.JsonReport;
import dev.jpages.testapps.harness.Proc;
import dev.jpages.testapps.harness.Target;
import dev.jpages.testapps.programs.LiveSet;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Map;
import java.util.TreeMap;

/**
 * Finds the objects of a {@link LiveSet} by their contents, and holds the report's part in use
 * against them.
 */
public final class InUseWitness {
  private static final int PAGE = 4096;
  private static final int SLOT = 2 << 20;
  private static final int MAX_LOOKS = 10;
  // The JVM's own objects, the unused ends of allocation buffers, and dead wood that a full
  // collection leaves.
  private static final long SLACK = 14 << 20;

  private InUseWitness() {}

  /**
   * ZGC starts warm-up cycles by itself, at 10, 20 and 30% of the heap. One that moves marked
   * objects leaves marked copies, so a look counts only if no collection came during it.
   */
  public static void assertAgrees(Target target) throws IOException {
    for (int look = 0; look < MAX_LOOKS; look++) {
      String collections = target.ask("collections");
      long mark = Long.parseLong(target.ask("mark"));
      JsonReport report = target.report("--no-agent");
      Map<Long, Long> live = liveBytesBySlot(target, report.heap().path("ranges"), mark);
      if (target.ask("collections").equals(collections)) {
        assertAgrees(target, report, live);
        return;
      }
    }
    throw new AssertionError("the idle target keeps collecting");
  }

  private static void assertAgrees(Target target, JsonReport report, Map<Long, Long> live) {
    long found = live.values().stream().mapToLong(Long::longValue).sum();
    assertThat(found).isCloseTo(LiveSet.LIVE_BYTES, withinPercentage(1));
    assertThat(report.heap("inUse/residentBytes"))
        .isBetween(found - found / 100, found + SLACK)
        .isBetween(LiveSet.LIVE_BYTES, LiveSet.LIVE_BYTES + SLACK);
    assertThat(report.heap("residentBytes"))
        .as("the heap also holds garbage")
        .isGreaterThan(report.heap("inUse/residentBytes"));
    long inParts = 0;
    for (JsonNode part : report.heap().path("parts")) {
      inParts += part.path("residentBytes").asLong();
    }
    assertThat(inParts).isEqualTo(report.heap("residentBytes"));
    live.forEach(
        (slot, bytes) ->
            assertThat(bytes > SLOT * 0.9 ? partAt(report, slot) : "")
                .as("the part at 0x%x", slot)
                .isNotEqualTo("free"));

    // Every other slot with live objects is made huge. ZGC's shared memory is left alone: it has
    // three views.
    if (report.heap("hugeBytes") == 0 && !report.text("/jvm/gc").equals("ZGC")) {
      long expected = 0;
      for (Map.Entry<Long, Long> slot : live.entrySet()) {
        if (slot.getKey() / SLOT % 2 == 0 && target.ask(slot.getKey().toString()).equals("0")) {
          expected += slot.getValue();
        }
      }
      assertThat(target.report("--no-agent").heap("inUse/hugeBytes"))
          .isBetween(expected - expected / 100, expected + SLACK / 2);
    }
  }

  private static Map<Long, Long> liveBytesBySlot(Target target, JsonNode ranges, long mark)
      throws IOException {
    Map<Long, Long> live = new TreeMap<>();
    long start = Long.decode(ranges.get(0).path("start").asText());
    long end = Long.decode(ranges.get(ranges.size() - 1).path("end").asText());
    ByteBuffer page = ByteBuffer.allocate(PAGE).order(ByteOrder.nativeOrder());
    try (RandomAccessFile memory = new RandomAccessFile("/proc/" + target.pid() + "/mem", "r")) {
      for (Proc.Vma vma : HeapWitness.within(Proc.smaps(target.pid()), start, end).vmas()) {
        for (long address = Math.max(start, vma.start());
            vma.header().contains(" rw") && address < Math.min(end, vma.end());
            address += PAGE) {
          memory.seek(address);
          memory.readFully(page.array());
          if (page.getLong(0) == mark || page.getLong(64) == mark) {
            live.merge(address & -SLOT, (long) PAGE, Long::sum);
          }
        }
      }
    }
    return live;
  }

  private static String partAt(JsonReport report, long address) {
    JsonNode map = report.heap().path("map");
    for (JsonNode segment : map.path("segments")) {
      long cell =
          Math.floorDiv(
              address - Long.decode(segment.path("start").asText()),
              map.path("cellBytes").asLong());
      String parts = segment.path("parts").asText();
      if (cell >= 0 && cell < parts.length()) {
        return report
            .heap()
            .path("parts")
            .get(parts.charAt((int) cell) - '0')
            .path("name")
            .asText();
      }
    }
    throw new AssertionError("the map lacks 0x" + Long.toHexString(address));
  }
}
