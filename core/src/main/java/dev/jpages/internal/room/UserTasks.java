package dev.jpages.internal.room;

import dev.jpages.internal.linux.Fields;
import java.io.IOException;
import java.util.List;
import java.util.Objects;

/** {@code ulimit -u}, which counts the threads of every process of the JVM's real user. */
final class UserTasks implements Resource<Limits> {
  private static final List<String> FIRST_USER_NAMESPACE = List.of("0", "0", "4294967295");

  @Override
  public String name() {
    return "threads under ulimit -u";
  }

  @Override
  public Room roomFor(Demand demand, Limits limits) throws IOException {

    long limit = limits.rlimit("processes");
    long all = Tasks.onHost(limits);
    if (limit - all >= demand.tasks() || isExempt(limits)) {
      return Room.ENOUGH;
    }
    // Threads that we cannot see, in another pid namespace or behind hidepid, may be this user's.
    Seen seen = count(limits);
    long unseen = Math.max(all, Tasks.onHost(limits)) - seen.own() - seen.others();
    long free = limit - seen.own() - Math.max(0, unseen);
    return demand.ofCount(free, demand.tasks(), "threads are free under ulimit -u");
  }

  private static boolean isExempt(Limits limits) {
    String map = limits.process().readIfPresent("uid_map");
    return Objects.equals(limits.status().number("Uid"), 0L)
        && (map == null || Fields.splitWords(map).equals(FIRST_USER_NAMESPACE));
  }

  private record Seen(long own, long others) {}

  private static Seen count(Limits limits) {
    Long user = limits.status().number("Uid");
    long own = 0;
    long others = 0;
    for (String name : limits.root().list("/proc")) {
      String text =
          Character.isDigit(name.charAt(0))
              ? limits.root().readIfPresent("/proc/" + name + "/status")
              : null;
      Fields status = Fields.parse(text == null ? "" : text);
      Long count = status.number("Threads");
      if (count != null && Objects.equals(status.number("Uid"), user)) {
        own += count;
      } else if (count != null) {
        others += count;
      }
    }
    return new Seen(own, others);
  }
}
