package dev.jpages.internal.linux;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class LinuxProcessTest {
  @Test
  void readsAStatLineWhateverTheName() throws IOException {
    try (RecordedTree tree = new RecordedTree()) {
      String numbers = " 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 4242 20";
      tree.text("/proc/1/stat", "1 (a) Z (b) S" + numbers);
      tree.text("/proc/2/stat", "2 (java) Z" + numbers);
      assertThat(LongStream.of(1, 2, 3).map(pid -> LinuxProcess.of(tree.root, pid).startTime()))
          .containsExactly(4242L, -1L, -1L);
    }
  }

  @Test
  void takesThePageSizesFromTheMappingsWhereAuxvAndSysAreClosed() throws IOException {
    try (RecordedTree tree = new RecordedTree()) {
      Files.delete(tree.root.path("/proc/self/auxv"));
      tree.text("/proc/self/maps", "400000-410000 r-xp 00000000 00:00 0\n");
      assertThat(tree.root.pageSize()).isEqualTo(64 << 10);
      assertThat(tree.root.pmdSize()).isEqualTo(512 << 20);
    }
  }

  @Test
  void followsALibrarysSymbolAndSurvivesAStalePointer() throws IOException {
    LinuxProcess self = LinuxProcess.self(SystemRoot.LIVE);
    Mapping libjvm =
        self.maps().stream().filter(m -> m.isNamed("libjvm.so")).findFirst().orElseThrow();
    try (ProcessMemory memory = new ProcessMemory(self)) {
      ElfSymbols symbols = new ElfSymbols(memory, libjvm.start());
      long firstType =
          memory.word(symbols.address("gHotSpotVMTypes"))
              + memory.word(symbols.address("gHotSpotVMTypeEntryTypeNameOffset"));
      assertThat(memory.string(memory.word(firstType), 100)).matches("[A-Za-z_][\\w *]+");
      assertThatThrownBy(() -> symbols.address("noSuchSymbol"))
          .hasMessageContaining("does not export");
      assertThatThrownBy(() -> memory.word(8192)).isInstanceOf(CannotMeasure.class);
      assertThatThrownBy(() -> memory.word(-8)).isInstanceOf(CannotMeasure.class);
    }
  }
}
