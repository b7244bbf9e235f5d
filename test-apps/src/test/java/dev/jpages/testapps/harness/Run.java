package dev.jpages.testapps.harness;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;

/** A command that has ended. */
public record Run(int exitCode, String out, String err) {
  public static Run of(String... command) {
    return of(List.of(command));
  }

  public static Run of(List<String> command) {
    return of(new ProcessBuilder(command), "");
  }

  public static Run of(ProcessBuilder builder, String input) {
    try (Child child = new Child(builder)) {
      if (!input.isEmpty()) {
        child.send(input);
      }
      child.endInput();
      return child.awaitEnd();
    }
  }

  public Run succeeded() {
    return exited(0);
  }

  public Run exited(int expected) {
    assertThat(exitCode)
        .as("exit code of a command that printed%n%s%s", out, err)
        .isEqualTo(expected);
    return this;
  }

  /** Asserts the exit code, no output, and one line on standard error; returns the line. */
  public String refusal(int expected) {
    exited(expected);
    assertThat(out).isEmpty();
    assertThat(err.lines())
        .singleElement()
        .asString()
        .startsWith("jpages: ")
        .doesNotContain("Exception", "internal error");
    return err.strip();
  }

  public JsonNode json() {
    return Json.parse(succeeded().out);
  }

  /** The output as a report, which must match the published schema. */
  public JsonReport report() {
    return JsonReport.of(succeeded().out);
  }
}
