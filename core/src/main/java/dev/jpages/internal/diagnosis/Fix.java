package dev.jpages.internal.diagnosis;

import dev.jpages.internal.report.Area;

/** The steps of a fix, one a line, each in a form that docs/findings.md describes. */
final class Fix {
  private final StringBuilder steps = new StringBuilder();

  /** A step in words. */
  Fix say(String step) {
    steps.append(steps.length() == 0 ? "" : "\n").append(step);
    return this;
  }

  Fix write(Object value, String file) {
    return say(writing(value, file));
  }

  Fix addFlags(String flags) {
    return say("add " + flags + " to the JVM's flags");
  }

  /** Adds the THP flag, unless the JVM has it. */
  Fix askForThp(Situation situation) {
    return situation.wantsThp ? this : addFlags("-XX:+" + Situation.THP_FLAG);
  }

  Fix restart() {
    return say(steps.length() == 0 ? "restart the JVM" : "then restart the JVM");
  }

  Fix collapse(Situation situation, String area) {
    return say(
        "sudo jpages collapse "
            + situation.jvm.pid()
            + (area.equals(Area.HEAP) ? "" : " --area " + area));
  }

  /** A command that goes before {@code java} when the JVM is started. */
  Fix startThrough(String command) {
    return say("restart the JVM with this before the word java:").say(command);
  }

  /** Another way, in place of the steps above. */
  Fix or(String step) {
    return say("or " + step);
  }

  String text() {
    return steps.toString();
  }

  static String writing(Object value, String file) {
    return "echo " + value + " | sudo tee " + quoted(file);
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
