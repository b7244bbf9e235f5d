package dev.jpages.internal.cli.shared.options;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jpages.internal.cli.shared.terminal.BadInput;
import java.util.List;
import java.util.Locale;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AmountsTest {
  @ParameterizedTest
  @CsvSource({
    "90, 90",
    "90%, 90",
    "90.5 %, 90.5",
    "0, 0",
    "0.9%, 0.9",
    "1%, 1",
    "100, 100",
    "1.5, 1.5"
  })
  void readsPercentages(String text, double percent) {
    assertThat(Amounts.percent(text)).isEqualTo(percent);
  }

  @ParameterizedTest
  @CsvSource({
    "0.9, write 90% if it is a fraction",
    "1, write 100% if",
    "101, more than all",
    "-5, not a percentage",
    "'90,5', not a percentage",
    "NaN, not a percentage",
    "90%%, not a percentage"
  })
  void refusesWhatIsUnclear(String text, String advice) {
    assertThatThrownBy(() -> Amounts.percent(text))
        .isInstanceOf(BadInput.class)
        .hasMessageContaining(advice);
  }

  @Property(seed = "1", tries = 300)
  void readsASizeInEverySpelling(
      @ForAll @IntRange(max = 99_999) int number,
      @ForAll @IntRange(min = 1, max = 4) int power,
      @ForAll @IntRange(max = 3) int suffix,
      @ForAll boolean upper,
      @ForAll boolean spaced) {
    String unit = "kmgt".charAt(power - 1) + List.of("", "B", "i", "iB").get(suffix);
    assertThat(
            Amounts.bytes(
                number + (spaced ? " " : "") + (upper ? unit.toUpperCase(Locale.ROOT) : unit)))
        .isEqualTo((long) number << (10 * power));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "m", "-1m", "5x", "5mm", "5 bits", "99999999999t"})
  void refusesWhatIsNoSize(String text) {
    assertThatThrownBy(() -> Amounts.bytes(text)).isInstanceOf(BadInput.class);
  }
}
