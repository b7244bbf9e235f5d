package dev.jpages.internal.linux;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.List;
import java.util.stream.Collectors;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;

class LinesTest {
  @Provide
  Arbitrary<List<String>> texts() {
    return Arbitraries.strings()
        .withChars("a \ré漢")
        .ofMaxLength(8)
        .flatMap(text -> Arbitraries.of(1, 1, 1, 3000).map(text::repeat))
        .list()
        .ofMaxSize(8);
  }

  @Property(seed = "1", tries = 200)
  void givesTheSameLinesHoweverTheReadsAreCut(
      @ForAll("texts") List<String> written, @ForAll @IntRange(min = 1, max = 9000) int readSize)
      throws IOException {
    byte[] bytes =
        (written.stream().map(line -> line + "\n").collect(Collectors.joining()) + "last")
            .getBytes(UTF_8);
    Lines lines =
        new Lines(
            new ByteArrayInputStream(bytes) {
              @Override
              public synchronized int read(byte[] into, int at, int length) {
                return super.read(into, at, Math.min(length, readSize));
              }
            });
    for (String line : written) {
      assertThat(lines.next()).isEqualTo(line);
    }
    assertThat(lines.next()).isEqualTo("last");
    assertThat(lines.next()).isNull();
  }
}
