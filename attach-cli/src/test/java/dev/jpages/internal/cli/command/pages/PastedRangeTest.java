package dev.jpages.internal.cli.command.pages;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jpages.internal.cli.shared.terminal.BadInput;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PastedRangeTest {
  @Provide
  Arbitrary<String> forms() {
    return Arbitraries.of(
        "%x-%x",
        "0x%X-0X%x",
        " %016x - %016x ",
        "%x %x",
        "%x\u2013%x",
        "0x%x..0x%x",
        "[0x%016x, 0x%016x)",
        "%x-%x ---p 00000000 103:02 7      /a b-c (deleted)");
  }

  @Property(seed = "1", tries = 300)
  void readsAnyUnsignedRangeInAnyForm(
      @ForAll long a, @ForAll long b, @ForAll("forms") String form) {
    String text = form.formatted(a, b);
    if (Long.compareUnsigned(a, b) <= 0) {
      assertThat(PastedRange.parse(text)).isEqualTo(new PastedRange(a, b));
    } else {
      assertThatThrownBy(() -> PastedRange.parse(text))
          .isInstanceOf(BadInput.class)
          .hasMessageContaining("ends before");
    }
  }

  @Test
  void takesASizeOrOneAddress() {
    assertThat(PastedRange.parse("1000+2m")).isEqualTo(new PastedRange(0x1000, 0x201000));
    assertThat(PastedRange.parse("1000+0x10")).isEqualTo(new PastedRange(0x1000, 0x1010));
    assertThat(PastedRange.parse("0x1234")).isEqualTo(new PastedRange(0x1234, 0x1235));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "-",
        "1000-",
        "-1000",
        "0x-0x1",
        "1-2-3",
        "1-10000000000000000",
        "1-2 junk",
        "1+",
        "1+2q",
        "ffffffffffffffff+2"
      })
  void refuses(String text) {
    assertThatThrownBy(() -> PastedRange.parse(text)).isInstanceOf(BadInput.class);
  }
}
