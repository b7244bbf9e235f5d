package dev.jpages.internal.room;

import dev.jpages.internal.linux.ControlGroup;
import dev.jpages.internal.linux.Fields;
import java.io.IOException;
import java.util.List;

/** Threads, under the cgroups and on the host. HotSpot exits if its attach listener gets none. */
final class Tasks implements Resource<Limits> {
  // Once the pids have wrapped around, the kernel gives none below this.
  private static final long RESERVED_PIDS = 300;

  @Override
  public String name() {
    return "threads";
  }

  @Override
  public Room roomFor(Demand demand, Limits limits) throws IOException {

    long running = onHost(limits);
    Room room = Room.ENOUGH;
    for (String sysctl : List.of("threads-max", "pid_max")) {
      long free = limits.numberIn("/proc/sys/kernel/" + sysctl) - running;
      room =
          room.and(
              demand.ofCount(
                  free, demand.tasks() + RESERVED_PIDS, "threads are free under kernel." + sysctl));
    }
    for (String group : limits.cgroups("pids")) {
      long limit = limits.limitIn(group + "/pids.max");
      if (limit < Limits.NONE) {
        long free = limit - limits.numberIn(group + "/pids.current");
        room =
            room.and(
                demand.ofCount(
                    free,
                    demand.tasks(),
                    "threads are free under " + ControlGroup.onTheHost(group) + "/pids.max"));
      }
    }
    return room;
  }

  /** All the host's threads, also those in pid namespaces that we do not see. */
  static long onHost(Limits limits) throws IOException {
    // The fourth word is "running/all".
    String load = limits.root().read("/proc/loadavg");
    return Long.parseLong(Fields.splitWords(load.substring(load.indexOf('/') + 1)).get(0));
  }
}
