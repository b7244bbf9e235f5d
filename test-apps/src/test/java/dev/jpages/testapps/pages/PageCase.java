package dev.jpages.testapps.pages;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;

/**
 * Mappings to build and the counts that they must give, from a {@code .cases} file. Its lines:
 *
 * <ul>
 *   <li>{@code case NAME} starts a case in fresh address space.
 *   <li>{@code do STEPS} goes to the {@link Builder}.
 *   <li>{@code sh SCRIPT} runs as root in the guest. {@code $PID} is the builder, and later {@code
 *       $OUT} is what it printed.
 *   <li>{@code look OFFSET LENGTH} asks the library, and on the host {@code jpages pages} too.
 *       {@code look-with-command} asks both anywhere.
 *   <li>{@code is PATH=NUMBER ...} checks each answer. A bare flag stands for its count of pages.
 * </ul>
 */
final class PageCase {
  private static final Pattern CENSUS =
      Pattern.compile("(flags|folioBytes|backingBytes|shareBytes|cgroupBytes|nodeBytes)/.*");

  /** Where the cases run. {@code shell} is null on the host, whose settings no test changes. */
  record Site(
      Builder builder,
      boolean seesFrames,
      Function<String, JsonNode> command,
      UnaryOperator<String> shell) {}

  private final Site site;
  private final List<JsonNode> answers = new ArrayList<>();
  private String shellOutput = "";

  private PageCase(Site site) {
    this.site = site;
  }

  static Stream<DynamicTest> all(Site site, String... files) {
    return Stream.of(files)
        .flatMap(
            file ->
                Pattern.compile("(?m)^case ")
                    .splitAsStream(read(file))
                    .filter(text -> !text.isBlank()))
        .map(text -> text.lines().map(String::strip).filter(line -> !line.isEmpty()).toList())
        .map(lines -> DynamicTest.dynamicTest(lines.get(0), () -> new PageCase(site).run(lines)));
  }

  private void run(List<String> lines) {
    long base = site.builder().reserve(2 * Builder.GIB);
    for (String line : lines.subList(1, lines.size())) {
      String[] parts =
          line.replace("$PID", site.builder().pid).replace("$OUT", shellOutput).split(" ", 2);
      String[] words = parts[1].split(" ", 0);
      switch (parts[0]) {
        case "do" -> site.builder().build(base, parts[1]);
        case "sh" -> shellOutput = site.shell().apply(parts[1]);
        case "look", "look-with-command" ->
            look(
                base + Builder.number(words[0]),
                Builder.number(words[1]),
                site.shell() == null || !parts[0].equals("look"));
        case "is" -> {
          assertThat(answers).isNotEmpty();
          answers.forEach(
              answer -> Stream.of(words).forEach(word -> check(lines.get(0), answer, word)));
        }
        default -> throw new IllegalArgumentException(line);
      }
    }
  }

  private void look(long start, long length, boolean withCommand) {
    answers.clear();
    answers.add(site.builder().look(start, length));
    if (withCommand) {
      answers.add(site.command().apply(Builder.range(start, length)));
    }
  }

  private void check(String name, JsonNode answer, String expectation) {
    String[] sides = expectation.split("=", 2);
    String path = sides[0].matches("[A-Z_]+") ? "pagemapFlags/" + sides[0] + "/set" : sides[0];
    Matcher census = CENSUS.matcher(path);
    boolean hidden = !site.seesFrames() && census.matches();
    if (hidden || sides[1].equals("unknown")) {
      String field = hidden ? census.group(1) : path;
      assertThat(answer.path(field).isNull())
          .as("%s: %s is null in %s", name, field, answer)
          .isTrue();
      assertThat(answer.at("/unknown/" + field).asText()).isNotEmpty();
    } else {
      assertThat(answer.at("/" + path).asText())
          .as("%s: %s in %s", name, path, answer)
          .isEqualTo(Long.toString(Builder.number(sides[1])));
    }
  }

  private static String read(String file) {
    try (InputStream in = PageCase.class.getResourceAsStream(file + ".cases")) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
