package dev.jpages.testapps.guest;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;

/** What a command in the guest gave. */
public record Output(String command, int exitCode, String stdout, String stderr) {
  /** The standard output without the white space at its ends; fails unless the exit code is 0. */
  public String text() {
    assertThat(exitCode).as("exit code of %s%n%s%s", command, stdout, stderr).isZero();
    return stdout.strip();
  }

  public long number() {
    return Long.parseLong(text());
  }

  public JsonNode json() {
    try {
      return new ObjectMapper().readTree(text());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
