package dev.jpages.internal.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.LongRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TextTest {
  @ParameterizedTest
  @CsvSource({
    "30s, 30000",
    "5m, 300000",
    "500ms, 500",
    "1.5 M, 90000",
    "2h, 7200000",
    "' 10 ', 10000",
    ".5s, 500"
  })
  void readsDurationsAsPeopleTypeThem(String text, long millis) {
    assertThat(Durations.millis(text)).isEqualTo(millis);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "s",
        "-5s",
        "0s",
        "1e3s",
        "5 weeks",
        "1..5s",
        "NaN",
        "999999999999999999999d",
        "1m30s"
      })
  void refusesWhatIsNoDuration(String text) {
    assertThatThrownBy(() -> Durations.millis(text))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("'" + text + "'");
  }

  @Property(seed = "1", tries = 200)
  void aDurationReadsBack(@ForAll @LongRange(min = 1, max = 31_000_000_000L) long millis) {
    assertThat(Durations.millis(Durations.text(millis))).isEqualTo(millis);
  }

  @Property(seed = "1", tries = 500)
  void anyTextIsANumberAndAUnitOrNothing(@ForAll("numberLike") String text) {
    Quantity quantity = Quantity.parse(text);
    assertThat(quantity != null).isEqualTo(text.matches(" *\\.?\\d.*"));
    assertThat(quantity == null ? 0 : quantity.number()).isNotNegative();
  }

  @Provide
  Arbitrary<String> numberLike() {
    return Arbitraries.strings().withChars("019. -em%").ofMaxLength(6);
  }

  @Property(seed = "1", tries = 500)
  void printableTextHasNoControlCharacter(@ForAll String text) {
    assertThat(Printable.of(text)).doesNotContainPattern("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]");
  }

  @Test
  void printableTextKeepsLettersOfAnyScript() {
    assertThat(Printable.of("Größe 注文\u009b\n" + (char) 0x202e))
        .isEqualTo("Größe 注文\\x9b\\x0a\\u202e");
  }
}
