package dev.jpages.internal.diagnosis;

/** One thing to do. docs/findings.md describes how each kind reads. */
record Step(Action action, String subject) {
  enum Action {
    COMMAND,
    ADD_FLAGS,
    REMOVE_FLAG,
    VARIABLE,
    /** A restart with a command that goes before {@code java}. */
    WRAPPER,
    RESTART,
    /** What only a person can do, in words. */
    MANUAL
  }

  /** The text of this step; {@code first} tells whether it begins its alternative. */
  String text(boolean first) {
    return switch (action) {
      case COMMAND, MANUAL -> subject;
      case ADD_FLAGS -> "add " + subject + " to the JVM's flags";
      case REMOVE_FLAG -> "remove " + subject + " from the JVM's flags";
      case VARIABLE -> "add " + subject;
      case WRAPPER -> "restart the JVM with this before the word java:\n" + subject;
      case RESTART -> first ? "restart the JVM" : "then restart the JVM";
    };
  }
}
