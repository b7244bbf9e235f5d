package dev.jpages.internal.room;

import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.linux.Fields;
import java.io.IOException;
import java.util.List;

/** File descriptors. A JDK class whose initialiser gets none stays broken for good. */
final class Descriptors implements Resource<Limits> {

  @Override
  public String name() {
    return "file descriptors";
  }

  @Override
  public Room roomFor(Demand demand, Limits limits) throws IOException {

    List<String> host = Fields.splitWords(limits.root().read("/proc/sys/fs/file-nr"));
    if (host.size() < 3) {
      throw new CannotMeasure("fs.file-nr is not three numbers");
    }
    return demand
        .ofCount(free(limits, demand.files()), demand.files(), "file descriptors are free")
        .and(
            demand.ofCount(
                Long.parseLong(host.get(2)) - Long.parseLong(host.get(0)),
                demand.files(),
                "files are free under fs.file-max"));
  }

  /** The free numbers below the limit, or a lower bound if that is enough. */
  private static long free(Limits limits, long needed) throws IOException {
    long limit = limits.rlimit("open files");
    // No descriptor lies past the end of the table, and a server may have a million to list.
    long pastTheTable = limit - Limits.known(limits.status().number("FDSize"), "FDSize");
    if (pastTheTable >= needed) {
      return pastTheTable;
    }
    String[] open = limits.process().path("fd").toFile().list();
    if (open == null) {
      throw new CannotMeasure("they cannot be listed");
    }
    long free = limit;
    for (String number : open) {
      if (Long.parseLong(number) < limit) {
        free--;
      }
    }
    return free;
  }
}
