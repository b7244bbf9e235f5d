package dev.jpages.internal.diagnosis;

import dev.jpages.internal.diagnosis.Step.Action;
import java.util.ArrayList;
import java.util.List;

/** The steps of one alternative of a fix, in their order. */
final class Steps {
  private final List<Step> steps = new ArrayList<>();

  Steps say(String words) {
    return add(Action.MANUAL, words);
  }

  Steps run(String command) {
    return add(Action.COMMAND, command);
  }

  Steps write(Object value, String file) {
    return run("echo " + value + " | sudo tee " + quoted(file));
  }

  Steps addFlags(String flags) {
    return add(Action.ADD_FLAGS, flags);
  }

  Steps removeFlag(String flag) {
    return add(Action.REMOVE_FLAG, flag);
  }

  /** Sets a variable in the JVM's environment; the assignment is NAME=VALUE. */
  Steps setVariable(String assignment) {
    return add(Action.VARIABLE, assignment + " to the JVM's environment");
  }

  /** Adds to a variable that is set already. The text begins with its separator. */
  Steps extendVariable(String name, String text) {
    return add(Action.VARIABLE, text + " to the end of " + name + " in the JVM's environment");
  }

  Steps restart() {
    return add(Action.RESTART, "");
  }

  Steps restartThrough(String wrapper) {
    return add(Action.WRAPPER, wrapper);
  }

  Steps then(Steps more) {
    steps.addAll(more.steps);
    return this;
  }

  boolean isEmpty() {
    return steps.isEmpty();
  }

  List<Step> list() {
    return List.copyOf(steps);
  }

  private Steps add(Action action, String subject) {
    steps.add(new Step(action, subject));
    return this;
  }

  /** One shell word. A cgroup's name is chosen by whoever runs the target. */
  static String quoted(String word) {
    for (int i = 0; i < word.length(); i++) {
      char c = word.charAt(i);
      if (c > 'z' || !(Character.isLetterOrDigit(c) || "/._-:@".indexOf(c) >= 0)) {
        return "'" + word.replace("'", "'\\''") + "'";
      }
    }
    return word.isEmpty() ? "''" : word;
  }
}
