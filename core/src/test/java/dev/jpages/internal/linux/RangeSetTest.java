package dev.jpages.internal.linux;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.BitSet;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;

/** Checks each operation against a bit for every address. */
class RangeSetTest {
  @Provide
  Arbitrary<List<int[]>> ranges() {
    return Combinators.combine(
            Arbitraries.integers().between(0, 200), Arbitraries.integers().between(-3, 30))
        .as((start, length) -> new int[] {start, start + length})
        .list()
        .ofMaxSize(12);
  }

  @Property(seed = "1", tries = 500)
  void agreesWithASetOfBits(
      @ForAll("ranges") List<int[]> left, @ForAll("ranges") List<int[]> right) {
    BitSet both = bits(left);
    both.and(bits(right));
    BitSet either = bits(left);
    either.or(bits(right));
    BitSet only = bits(left);
    only.andNot(bits(right));
    assertSame(set(left), bits(left));
    assertSame(set(left).intersect(set(right)), both);
    assertSame(set(left).union(set(right)), either);
    assertSame(set(left).minus(set(right)), only);
    for (int[] range : right) {
      if (range[1] >= range[0]) {
        assertThat(set(left).overlap(range[0], range[1]))
            .isEqualTo(bits(left).get(range[0], range[1]).cardinality());
      }
      assertThat(set(left).contains(range[0])).isEqualTo(bits(left).get(range[0]));
    }
  }

  @Property(seed = "1", tries = 200)
  void widensAndShifts(@ForAll("ranges") List<int[]> ranges) {
    BitSet widened = new BitSet();
    bits(ranges).stream().forEach(bit -> widened.set(bit & -8, (bit & -8) + 8));
    assertSame(set(ranges).widenedTo(8), widened);
    assertSame(set(ranges).shifted(1L << 46).shifted(-(1L << 46)), bits(ranges));
  }

  @Test
  void holdsNothingAboveUserSpace() {
    assertThat(RangeSet.of(0xffffffffff600000L, 0xffffffffff601000L).isEmpty()).isTrue();
  }

  private static RangeSet set(List<int[]> ranges) {
    RangeSet.Builder builder = new RangeSet.Builder();
    ranges.forEach(range -> builder.add(range[0], range[1]));
    return builder.build();
  }

  private static BitSet bits(List<int[]> ranges) {
    BitSet bits = new BitSet();
    ranges.forEach(range -> bits.set(range[0], Math.max(range[0], range[1])));
    return bits;
  }

  private static void assertSame(RangeSet set, BitSet expected) {
    int from = 0;
    for (int i = 0; i < set.count(); i++) {
      assertThat(set.start(i)).isEqualTo(expected.nextSetBit(from));
      from = expected.nextClearBit((int) set.start(i));
      assertThat(set.end(i)).isEqualTo(from);
    }
    assertThat(set.bytes()).isEqualTo(expected.cardinality());
  }
}
