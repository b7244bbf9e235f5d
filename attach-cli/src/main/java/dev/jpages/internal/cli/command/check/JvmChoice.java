package dev.jpages.internal.cli.command.check;

import dev.jpages.internal.cli.shared.launch.SeenJvm;
import dev.jpages.internal.cli.shared.terminal.BadInput;
import dev.jpages.internal.linux.CannotMeasure;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** The options that say which of several JVMs are judged. */
final class JvmChoice {
  @Option(
      names = "--jvm",
      paramLabel = "NAME",
      description = "Judge every JVM with this pid, or with this in its main class or jar.")
  List<String> names = new ArrayList<>();

  @Option(names = "--all-jvms", description = "Judge every JVM of the command or the directory.")
  boolean all;

  boolean isGiven() {
    return all || !names.isEmpty();
  }

  void validate() {
    if (all && !names.isEmpty()) {
      throw new BadInput("--all-jvms contradicts --jvm; give one of them");
    }
    if (names.stream().anyMatch(String::isBlank)) {
      throw new BadInput("--jvm is empty; give a pid, or a part of a main class or jar name");
    }
  }

  /** At least one. */
  List<SeenJvm> among(List<SeenJvm> jvms) throws CannotMeasure {
    if (jvms.isEmpty() || !isGiven()) {
      return SeenJvm.chosenByDefault(jvms);
    }
    for (String name : names) {
      if (jvms.stream().noneMatch(jvm -> jvm.matches(name))) {
        throw new CannotMeasure("no JVM has the pid or name '" + name + "'; give another --jvm");
      }
    }
    return jvms.stream().filter(jvm -> all || names.stream().anyMatch(jvm::matches)).toList();
  }
}
