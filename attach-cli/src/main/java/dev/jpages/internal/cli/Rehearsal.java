package dev.jpages.internal.cli;

/** Runs the common commands on its own JVM, so that the launcher can list the classes to share. */
public final class Rehearsal {
  private Rehearsal() {}

  public static void main(String[] arguments) {
    String self = Long.toString(ProcessHandle.current().pid());
    Main.run(new String[] {"report", self, "--no-agent", "--format", "json", "--timeout", "5s"});
    Main.run(new String[] {"report", self, "--timeout", "5s"});
    Main.run(new String[] {"check", self, "--sampler", "agent", "--timeout", "5s"});
    System.exit(0);
  }
}
