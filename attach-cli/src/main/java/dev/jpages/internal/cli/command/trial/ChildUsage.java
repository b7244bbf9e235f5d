package dev.jpages.internal.cli.command.trial;

import dev.jpages.internal.cli.shared.libc.Libc;
import dev.jpages.internal.linux.CannotMeasure;

/** What the processes that we started and that have ended have used, with their own children. */
record ChildUsage(double cpuSeconds, long pageFaults) {
  private static final int RUSAGE_CHILDREN = -1;
  // The places in struct rusage, in longs. A time is seconds, and then microseconds.
  private static final int LENGTH = 18;
  private static final int USER_TIME = 0;
  private static final int SYSTEM_TIME = 2;
  private static final int MINOR_FAULTS = 8;
  private static final int MAJOR_FAULTS = 9;

  static ChildUsage soFar() throws CannotMeasure {
    Libc.require();
    long[] usage = new long[LENGTH];
    Libc.check(Libc.call("getrusage", RUSAGE_CHILDREN, usage), "cannot read the CPU time");
    return new ChildUsage(
        seconds(usage, USER_TIME) + seconds(usage, SYSTEM_TIME),
        usage[MINOR_FAULTS] + usage[MAJOR_FAULTS]);
  }

  private static double seconds(long[] usage, int at) {
    return usage[at] + usage[at + 1] / 1e6;
  }

  ChildUsage minus(ChildUsage earlier) {
    return new ChildUsage(cpuSeconds - earlier.cpuSeconds, pageFaults - earlier.pageFaults);
  }
}
