package dev.jpages.testapps.findings;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.function.UnaryOperator;

/** Where a finding is brought about: this machine or the guest. */
interface Machine {
  /** A started {@link Subject}; {@code ask} sends it a line and returns what follows "pong". */
  record Running(long pid, UnaryOperator<String> ask, Runnable stop) {}

  /** Starts the shell command, in which {@code java} gets the test programs, and awaits "ready". */
  Running start(String wrappers, String javaArguments);

  /** Runs a line of a printed fix, as a user would paste it. */
  void paste(String command);

  JsonNode report(long pid, String... options);
}
