package dev.jpages.internal.cli.command.trial;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Locale;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.LongRange;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MetricTest {
  @Property(seed = "1", tries = 200)
  void readsTheLastNumberHoweverItIsPrinted(@ForAll @LongRange(min = 1, max = 1L << 40) long whole)
      throws Stopped {
    for (String format : new String[] {"%.0f", "%.2f", "%,.0f", "%,.1f", "%.15e"}) {
      String line = "took " + String.format(Locale.ROOT, format, (double) whole) + " ms";
      assertThat(new Metric("took (.*) ms").readFrom(Stream.of("took 7 ms", line, "done")))
          .isEqualTo((double) whole);
    }
  }

  @ParameterizedTest
  @CsvSource({"in \\d+ ms, 12", "rate: (\\S+), 0.5"})
  void takesTheFirstGroupOrElseTheMatch(String regex, double value) throws Stopped {
    assertThat(new Metric(regex).readFrom(Stream.of("run 3 in 12 ms, rate: .5"))).isEqualTo(value);
  }

  @ParameterizedTest
  @ValueSource(strings = {"other", "took 0", "took -3", "took long", "took 12,5", "took 1e999"})
  void whatIsNotOnePositiveNumberStopsTheTrial(String line) {
    assertThatThrownBy(() -> new Metric("took (.*)").readFrom(Stream.of(line)))
        .isInstanceOf(Stopped.class)
        .hasMessageStartingWith("--metric");
  }
}
