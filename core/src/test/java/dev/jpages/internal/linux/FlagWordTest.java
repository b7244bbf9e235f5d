package dev.jpages.internal.linux;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FlagWordTest {
  @ParameterizedTest
  @CsvSource({
    "in swap,                  4000000000012341, true,  SWAPPED",
    "in swap and hidden,       4080000000000000, true,  SWAPPED SOFT_DIRTY",
    "a guard,                  4400000000000000, true,  GUARD",
    "a guard on Linux 6.13,    400000000000009f, true,  ''",
    "migrating,                400000000001235e, true,  ''",
    "a hidden marker; no swap, 4200000000000000, false, UFFD_WP",
    "a hole in a new mapping,  0080000000000000, true,  ''",
    "a file's page,            a100000000000007, false, PRESENT EXCLUSIVE FILE",
  })
  void readsAPagemapEntry(String situation, String entry, boolean maySwap, String flags) {
    long word = FlagWord.of(Long.parseUnsignedLong(entry, 16), FrameFile.UNAVAILABLE, maySwap);
    assertThat(FlagWord.names().stream().filter(name -> (word & FlagWord.mask(name)) != 0))
        .as(situation)
        .containsExactlyElementsOf(Fields.splitWords(flags));
    assertThat(FlagWord.tells(word, KernelFlags.THP)).isFalse();
  }

  @Test
  void keepsUndocumentedKernelBitsOutOfThePagemapFlags() {
    long word = FlagWord.of(Pagemap.PRESENT, 0x7fffffff_f8000000L, true);
    assertThat(FlagWord.names().stream().filter(name -> (word & FlagWord.mask(name)) != 0))
        .containsExactly("PRESENT");
  }
}
