package dev.jpages.internal.cli.shared.launch;

import static java.util.Objects.requireNonNullElse;

import dev.jpages.internal.cli.shared.terminal.BadInput;
import dev.jpages.internal.linux.CannotMeasure;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** A command that starts JVMs, itself or through a script, and the ways to give them flags. */
public final class JavaCommand {
  /** The variables that a JVM takes options from. The launcher sets them aside. */
  public static final List<String> OPTION_VARIABLES =
      List.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS");

  private final ProcessBuilder builder;

  public JavaCommand(List<String> words) {
    builder = new ProcessBuilder(new ArrayList<>(words));
    for (String name : OPTION_VARIABLES) {
      String saved = builder.environment().remove("JPAGES_SAVED_" + name);
      if (saved != null && !saved.isEmpty()) {
        builder.environment().put(name, saved);
      }
    }
  }

  public ProcessBuilder builder() {
    return builder;
  }

  String program() {
    return builder.command().get(0);
  }

  boolean isJava() {
    return ("/" + program()).endsWith("/java");
  }

  /** The words of the command and of the option variables. A script or a file may add more. */
  List<String> visibleOptions() {
    List<String> words = new ArrayList<>(builder.command());
    for (String name : OPTION_VARIABLES) {
      words.addAll(List.of(builder.environment().getOrDefault(name, "").split("[\\s\"']+")));
    }
    return words;
  }

  boolean mentions(String text) {
    return visibleOptions().stream().anyMatch(word -> word.contains(text));
  }

  /** Adds a flag as quietly as can be: a JVM announces what it takes from a variable. */
  void add(String flag) {
    if (isJava()) {
      builder.command().add(1, flag);
    } else {
      append("JAVA_TOOL_OPTIONS", quoted(flag));
    }
  }

  /** Adds flags, with spaces between them, that beat those of the command line. */
  public void override(String flags) {
    append("_JAVA_OPTIONS", flags);
  }

  static String quoted(String flag) {
    return flag.contains(" ") ? '"' + flag + '"' : flag;
  }

  private void append(String variable, String flags) {
    builder.environment().merge(variable, flags, (theirs, ours) -> theirs + " " + ours);
  }

  Program start() {
    try {
      return new Program(builder);
    } catch (IOException e) {
      throw new BadInput(
          "cannot run '%s': %s; check the command after --"
              .formatted(program(), CannotMeasure.reason(requireNonNullElse(e.getCause(), e))));
    }
  }
}
