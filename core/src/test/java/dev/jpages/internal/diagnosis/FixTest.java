package dev.jpages.internal.diagnosis;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.StringLength;

class FixTest {
  @Property(seed = "1", tries = 60)
  void aQuotedWordReachesTheShellAsItIs(
      @ForAll
          @StringLength(max = 12)
          @Chars({'a', '/', ' ', '\'', '"', '$', '`', '\\', '*', ';', '~', '(', '#'})
          String word)
      throws IOException {
    Process shell = new ProcessBuilder("sh", "-c", "printf '[%s]' " + Steps.quoted(word)).start();
    assertThat(new String(shell.getInputStream().readAllBytes(), UTF_8))
        .isEqualTo("[" + word + "]");
  }
}
