package dev.jpages.internal.linux;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;

/** What is looked up by frame number: words, folios and nodes. */
class FramesTest {
  @Provide
  Arbitrary<long[]> frames() {
    Arbitrary<long[]> run =
        Combinators.combine(
                Arbitraries.longs().between(0, 11_000),
                Arbitraries.of(-17, -1, 0, 1, 3),
                Arbitraries.of(1, 5, 400))
            .as(
                (first, step, count) ->
                    LongStream.range(0, count).map(i -> Math.max(0, first + i * step)).toArray());
    return run.list()
        .ofMaxSize(10)
        .map(runs -> runs.stream().flatMapToLong(Arrays::stream).toArray());
  }

  @Property(seed = "1", tries = 100)
  void givesEachFrameItsWordAndNeverThatOfFrameZero(@ForAll("frames") long[] frames)
      throws IOException {
    try (RecordedTree tree = new RecordedTree()) {
      tree.words(
          "/proc/kpageflags", 0, LongStream.range(0, 10_000).map(frame -> frame * 7 + 1).toArray());
      long[] words = new long[frames.length];
      try (FrameFile file = new FrameFile(LinuxProcess.of(tree.root, 0), "kpageflags")) {
        file.read(frames, words, frames.length);
        assertThat(file.read(0)).isEqualTo(FrameFile.UNAVAILABLE);
      }
      assertThat(words)
          .isEqualTo(
              Arrays.stream(frames)
                  .map(
                      frame ->
                          frame == 0 || frame >= 10_000 ? FrameFile.UNAVAILABLE : frame * 7 + 1)
                  .toArray());
    }
  }

  @Property(seed = "1", tries = 50)
  void findsAFoliosSizeFromAnyOfItsFrames(
      @ForAll @Size(min = 1, max = 12) List<@IntRange(max = 9) Integer> orders, @ForAll long seed)
      throws IOException {
    long[] flags = new long[16384];
    long[] sizes = new long[flags.length];
    Arrays.fill(sizes, 1);
    int end = 1;
    for (int order : orders) {
      int head = (end + (1 << order) - 1) & -(1 << order);
      end = head + (1 << order);
      Arrays.fill(sizes, head, end, 1 << order);
      Arrays.fill(flags, head, end, KernelFlags.COMPOUND_TAIL);
      flags[head] = order == 0 ? 0 : KernelFlags.COMPOUND_HEAD;
    }
    try (RecordedTree tree = new RecordedTree()) {
      tree.words("/proc/kpageflags", 0, flags);
      try (FrameFile file = new FrameFile(LinuxProcess.of(tree.root, 0), "kpageflags")) {
        Folios folios = new Folios(file);
        long[] frames = new Random(seed).longs(100, 1, end).sorted().toArray();
        long[] words = Arrays.stream(frames).map(frame -> flags[(int) frame]).toArray();
        for (int i = 0; i < frames.length; i++) {
          assertThat(folios.pagesOf(frames, words, frames.length, i))
              .isEqualTo(sizes[(int) frames[i]]);
        }
      }
    }
  }

  @Test
  void tellsNoNodeForAHiddenFrameOrABlockOnTwoNodes() throws IOException {
    try (RecordedTree tree = new RecordedTree()) {
      tree.text("/sys/devices/system/memory/block_size_bytes", "8000000\n");
      for (String block :
          List.of(
              "node0/memory0",
              "node0/memory1",
              "node2/memory1",
              "node2/memory10",
              "node2/memory_failure")) {
        tree.text("/sys/devices/system/node/" + block, "");
      }
      FrameNodes nodes = new FrameNodes(tree.root);
      assertThat(LongStream.of(0, 0x7fff, 0x8000, 0x50000, 0x58000).mapToInt(nodes::nodeOf))
          .containsExactly(-1, 0, -1, 2, -1);
    }
  }
}
