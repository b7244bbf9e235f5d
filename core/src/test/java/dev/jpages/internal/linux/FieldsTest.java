package dev.jpages.internal.linux;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.regex.Pattern;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.LongRange;

class FieldsTest {
  @Property(seed = "1", tries = 200)
  void findsALineByItsWholeName(@ForAll @LongRange(max = 1L << 50) long kib) {
    Fields fields =
        Fields.parse(
            "Name:\tx Swap: 1 kB\nVmSwap:\t 2 kB\nSwapPss: 3 kB\nSwap:\t   " + kib + " kB");
    assertThat(fields.bytes("Swap")).isEqualTo(kib * 1024);
    assertThat(fields.number("Name")).isNull();
    assertThat(fields.bytes("Pss")).isNull();
  }

  @Property(seed = "1", tries = 200)
  void splitsAsARegexDoes(
      @ForAll @net.jqwik.api.constraints.Chars({'a', 'é', ' ', '\t'}) String line) {
    assertThat(Fields.splitWords(line))
        .isEqualTo(
            Pattern.compile("\\s+").splitAsStream(line).filter(word -> !word.isEmpty()).toList());
  }
}
