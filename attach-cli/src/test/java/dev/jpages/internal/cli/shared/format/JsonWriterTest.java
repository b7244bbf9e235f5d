package dev.jpages.internal.cli.shared.format;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.Separators;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import dev.jpages.internal.report.JsonWriter;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** Our own writer, with Jackson as the witness. */
public class JsonWriterTest {
  private static final ObjectMapper JACKSON =
      JsonMapper.builder().enable(JsonWriteFeature.ESCAPE_NON_ASCII).build();

  public record Inner(String text, long count, double share, boolean on) {}

  public record Outer(List<Inner> items, Map<String, List<Long>> lists, Inner one) {}

  public record Partly(Long known, Long absent, Long failed, Map<String, String> unknown) {}

  @Property(tries = 300, seed = "16")
  void writesWhatJacksonDoes(
      @ForAll String text,
      @ForAll char any,
      @ForAll long count,
      @ForAll double share,
      @ForAll Random random)
      throws IOException {
    Inner inner =
        new Inner(text + any + (char) random.nextInt(128), count, share, random.nextBoolean());
    Outer outer =
        new Outer(
            Collections.nCopies(random.nextInt(3), inner),
            random.nextBoolean()
                ? Map.of()
                : Map.of(text, Collections.nCopies(random.nextInt(3), count)),
            inner);
    Separators separators =
        Separators.createDefaultInstance()
            .withObjectFieldValueSpacing(Separators.Spacing.AFTER)
            .withArrayEmptySeparator("")
            .withObjectEmptySeparator("");

    assertThat(JsonWriter.compact(outer))
        .isEqualTo(withoutDelete(JACKSON.writeValueAsString(outer)));
    assertThat(JsonWriter.pretty(outer))
        .isEqualTo(
            withoutDelete(
                JACKSON.writer(new DefaultPrettyPrinter(separators)).writeValueAsString(outer)));
  }

  private static String withoutDelete(String json) {
    return json.replace("\u007f", "\\u007F");
  }

  @Test
  void aNullIsWrittenOnlyWithItsReason() {
    assertThat(JsonWriter.compact(new Partly(1L, null, null, Map.of("failed", "why"))))
        .isEqualTo("{\"known\":1,\"failed\":null,\"unknown\":{\"failed\":\"why\"}}");
    assertThat(JsonWriter.compact(new Partly(1L, null, null, Map.of()))).isEqualTo("{\"known\":1}");
  }
}
