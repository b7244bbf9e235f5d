package dev.jpages.internal.agent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.File;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AgentOptionsTest {
  @Test
  void hasTheDocumentedDefaults() {
    assertThat(AgentOptions.parse("out=/var/log/a=b c,"))
        .isEqualTo(new AgentOptions(new File("/var/log/a=b c"), 60_000, 100, 0.01, false, null));
    assertThat(AgentOptions.parse("").out()).isNull();
  }

  @Property(seed = "1", tries = 100)
  void readsOptionsInAnyOrder(
      @ForAll @IntRange(min = 1, max = 9999) int seconds,
      @ForAll @IntRange(min = 1) int keep,
      @ForAll Random random) {
    List<String> options =
        new ArrayList<>(
            List.of("out=/d", " interval = " + seconds + "s", "keep=" + keep, "cpu=50%", "jfr"));
    Collections.shuffle(options, random);
    assertThat(AgentOptions.parse(String.join(",", options)))
        .isEqualTo(new AgentOptions(new File("/d"), seconds * 1000L, keep, 0.5, true, null));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "out",
        "out=",
        "=x",
        "/var/log",
        "out=/d,keep=1.5",
        "out=/d,keep=-1",
        "out=/d,cpu=0.5",
        "out=/d,cpu=200%",
        "jfr=yes",
        "interval=5s"
      })
  void refusesWithAdvice(String text) {
    assertThatThrownBy(() -> AgentOptions.parse(text))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageMatching(".+[:;] .+");
  }
}
