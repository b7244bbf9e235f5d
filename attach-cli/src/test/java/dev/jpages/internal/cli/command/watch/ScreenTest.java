package dev.jpages.internal.cli.command.watch;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jpages.internal.cli.shared.format.Samples;
import dev.jpages.internal.cli.shared.terminal.Style;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

/** The live view on terminals of each size. */
class ScreenTest {
  private final History history = new History();

  ScreenTest() {
    IntStream.range(0, 8).forEach(minute -> history.add(Samples.leaking(minute)));
  }

  private String screen(int columns, int rows) {
    return new Screen(history, new Style(columns, true, true), rows)
        .frame()
        .replaceAll("\033\\[[0-9;]*[a-zA-Z]", "");
  }

  @Test
  void aLeakIsTheOneLineThatRises() {
    assertThat(screen(100, 60))
        .containsPattern("\n  malloc-arenas +134 MiB +\\+70 MiB +▁▂▃▄▅▆▇█ ")
        .containsPattern("\nheap +512 MiB +▁{8} ")
        .contains("Host since the watch began: huge faults +7\n", "seen", "[third]");
    assertThat(history.line())
        .contains("692 MiB resident (+70 MiB; native/malloc-arenas +70 MiB)", "huge faults +7")
        .endsWith("[third]\n");
  }

  @Test
  void aSmallTerminalKeepsTheLeakTheFixAndItsCost() {
    for (int columns : List.of(50, 80)) {
      assertThat(screen(columns, 24))
          .contains(
              "\nheap",
              "malloc-arenas",
              "\ntotal",
              "sudo the-command",
              "About 95 MiB more.",
              "second",
              "third");
    }
  }

  @Property(seed = "1", tries = 60)
  void aFrameNeverScrolls(
      @ForAll @IntRange(min = 40, max = 200) int columns,
      @ForAll @IntRange(min = 3, max = 50) int rows) {
    assertThat(screen(columns, rows).lines())
        .hasSizeLessThan(rows)
        .allMatch(line -> line.length() <= columns);
  }
}
