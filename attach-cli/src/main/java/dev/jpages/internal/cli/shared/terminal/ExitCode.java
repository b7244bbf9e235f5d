package dev.jpages.internal.cli.shared.terminal;

/** The exit codes; scripts depend on them. */
public final class ExitCode {
  public static final int DONE = 0;
  public static final int CHECK_FAILS = 1;
  public static final int BAD_INPUT = 2;
  public static final int CANNOT_MEASURE = 3;

  private ExitCode() {}
}
