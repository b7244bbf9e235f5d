package dev.jpages.internal.cli;

/**
 * Runs the common commands on its own JVM, so that a class archive can be made of what they load.
 */
public final class Rehearsal {
  private Rehearsal() {}

  /**
   * An AOT cache loads all its classes at each start, so it gets only those of a report. An older
   * archive loads them on demand: the argument {@code wide} adds the other formats, and what it
   * takes to read a report.
   */
  public static void main(String[] arguments) {
    String self = Long.toString(ProcessHandle.current().pid());
    Main.run(new String[] {"report", self, "--no-agent", "--format", "json"});
    Main.run(new String[] {"report", self, "--timeout", "5s"});
    if (arguments.length > 0 && arguments[0].equals("wide")) {
      Main.run(new String[] {"check", self, "--sampler", "agent", "--timeout", "5s"});
      Main.run(new String[] {"report", self, "--no-agent", "--format", "html"});
      Main.run(new String[] {"report", self, "--no-agent", "--format", "prometheus"});
    }
    System.exit(0);
  }
}
