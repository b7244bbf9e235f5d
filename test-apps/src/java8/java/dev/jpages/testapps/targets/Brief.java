package dev.jpages.testapps.targets;

/**
 * Prints a line on each stream, lives for the milliseconds of its first argument, and exits with
 * its second.
 */
public final class Brief {
  private Brief() {}

  public static void main(String[] arguments) throws InterruptedException {
    System.out.println("to standard output");
    System.err.println("to standard error");
    Idle.hold(16);
    Thread.sleep(Long.parseLong(arguments[0]));
    int code = Integer.parseInt(arguments[1]);
    if (code < 0) {
      Runtime.getRuntime().halt(0);
    } else if (code > 0) {
      System.exit(code);
    }
  }
}
