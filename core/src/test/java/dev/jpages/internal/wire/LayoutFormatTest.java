package dev.jpages.internal.wire;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jpages.internal.hotspot.Buffers;
import dev.jpages.internal.hotspot.Layout;
import dev.jpages.internal.linux.RangeSet;
import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Jvm;
import dev.jpages.internal.sample.Claim;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.LongRange;
import net.jqwik.api.constraints.Size;

class LayoutFormatTest {
  private static final Jvm JVM =
      new Jvm(
          7,
          "shop.Main",
          "HotSpot",
          "25",
          "G1",
          Map.of("UseLargePages", true, "MaxHeapSize", 1L << 33),
          Map.of());

  private static byte[] written(List<Long> sizes) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    DataOutputStream out = new DataOutputStream(bytes);
    for (int i = 0; i < sizes.size(); i++) {
      BufferFormat.writeBuffer(out, false, (i + 1L) << 32, sizes.get(i));
    }
    BufferFormat.writeEnd(
        out, new BufferFormat.Pools(sizes.size() + 1L, sizes.stream().reduce(5L, Long::sum), 0, 0));
    Claim heap =
        Claim.builder(Area.HEAP, RangeSet.of(4096, 1 << 20))
            .committedBytes(8192L)
            .usedBytes(100L)
            .parts(Map.of("old", RangeSet.of(4096, 4196)))
            .build();
    LayoutFormat.write(out, new Layout(JVM, List.of(heap), Map.of(Area.METASPACE, "a reason")));
    return bytes.toByteArray();
  }

  private static Layout read(byte[] bytes) throws IOException {
    DataInputStream in = new DataInputStream(new ByteArrayInputStream(bytes));
    List<Claim> buffers = BufferFormat.read(in);
    return BufferFormat.into(LayoutFormat.read(in, 7), buffers);
  }

  @Property(seed = "1", tries = 100)
  void readsBackWithWhatThePoolHoldsBeyondTheBuffers(
      @ForAll @Size(max = 50) List<@LongRange(min = 1, max = Integer.MAX_VALUE) Long> sizes)
      throws IOException {
    Layout layout = read(written(sizes));
    assertThat(layout.jvm()).isEqualTo(JVM);
    assertThat(layout.missing()).containsOnlyKeys(Area.METASPACE);
    assertThat(layout.claim(Area.HEAP).parts().get("old").bytes()).isEqualTo(100);
    Claim buffers = layout.claim(Area.DIRECT_BUFFERS);
    assertThat(buffers.ranges().bytes()).isEqualTo(sizes.stream().reduce(0L, Long::sum));
    assertThat(buffers.unplaced()).isEqualTo(new Area.Unplaced(1, 5));
    assertThat(buffers.largest().stream().map(RangeSet::bytes))
        .containsExactlyElementsOf(
            sizes.stream().sorted(Comparator.reverseOrder()).limit(Buffers.LISTED).toList());
  }

  @Property(seed = "1", tries = 1000)
  void damageIsAnIoErrorOrALayoutOfKnownAreas(
      @ForAll @IntRange(max = 9999) int at, @ForAll byte damage) throws IOException {
    byte[] bytes = written(List.of(10L, 20L));
    bytes[at % bytes.length] = damage;
    List<String> names;
    try {
      names = read(bytes).claims().stream().map(Claim::name).toList();
    } catch (IOException refused) {
      return;
    }
    assertThat(names).isSubsetOf(Area.NAMES);
  }
}
