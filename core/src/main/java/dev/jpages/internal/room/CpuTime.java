package dev.jpages.internal.room;

import dev.jpages.internal.linux.Fields;
import java.io.IOException;
import java.util.List;

/** {@code ulimit -t}. At the limit the kernel ends the JVM with SIGXCPU. */
final class CpuTime implements Resource<Limits> {
  private static final int USER_TIME = 11;
  private static final long TICKS_PER_SECOND = 100;

  @Override
  public String name() {
    return "CPU time";
  }

  @Override
  public Room roomFor(Demand demand, Limits limits) throws IOException {

    long limit = limits.rlimit("cpu time");
    if (limit == Limits.NONE) {
      return Room.ENOUGH;
    }
    String stat = limits.process().read("stat");
    // The name may hold spaces and brackets, so count from its end.
    List<String> words = Fields.splitWords(stat.substring(stat.lastIndexOf(')') + 1));
    long ticks = Long.parseLong(words.get(USER_TIME)) + Long.parseLong(words.get(USER_TIME + 1));
    return demand.ofCount(
        limit - ticks / TICKS_PER_SECOND,
        demand.cpuSeconds(),
        "seconds of CPU time are left under ulimit -t");
  }
}
