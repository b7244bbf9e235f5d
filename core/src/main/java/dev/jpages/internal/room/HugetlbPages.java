package dev.jpages.internal.room;

import dev.jpages.internal.linux.ControlGroup;
import dev.jpages.internal.text.NumberList;
import java.io.IOException;
import java.util.List;
import java.util.Objects;

/** The cgroups' hugetlb limits. A JVM that touches a page past one dies of SIGBUS. */
final class HugetlbPages implements Resource<Limits> {
  // The heap, the code cache and the collector's tables may each reach a new page, of up to 1 GiB.
  private static final long PAGES = 4;

  @Override
  public String name() {
    return "hugetlb pages";
  }

  @Override
  public Room roomFor(Demand demand, Limits limits) throws IOException {

    Room room = Room.ENOUGH;
    if (Objects.equals(limits.status().bytes("HugetlbPages"), 0L)) {
      return room;
    }
    for (String group : limits.cgroups("hugetlb")) {
      for (String name : limits.root().list(group)) {
        // Such as hugetlb.2MB.max. A limit on reservations, with one more dot, only makes mmap
        // fail.
        List<String> words = NumberList.split(name, '.');
        if (words.size() == 3
            && words.get(0).equals("hugetlb")
            && List.of("max", "limit_in_bytes").contains(words.get(2))) {
          room = room.and(under(group + "/hugetlb." + words.get(1), words.get(2), demand, limits));
        }
      }
    }
    return room;
  }

  private static Room under(String stem, String limitName, Demand demand, Limits limits)
      throws IOException {
    String usageName = limitName.equals("max") ? ".current" : ".usage_in_bytes";
    long touched = limits.numberIn(stem + usageName);
    // Before Linux 5.7 the kernel does not count what is mapped and untouched.
    long untouched = limits.limitIn(stem + ".rsvd" + usageName) - touched;
    long needed =
        touched == 0
            ? 0
            : Math.min(untouched, Math.max(demand.memoryBytes(), PAGES * pageSize(stem)));
    String file = stem + "." + limitName;
    return demand.ofBytes(
        limits.numberIn(file) - touched, needed, "is free under " + ControlGroup.onTheHost(file));
  }

  /** From a name that ends as "2MB" does. */
  private static long pageSize(String stem) {
    int unit = stem.length() - 2;
    long number = Long.parseLong(stem.substring(stem.lastIndexOf('.') + 1, unit));
    return number << (10 * (1 + "KMG".indexOf(stem.charAt(unit))));
  }
}
