package dev.jpages.internal.linux;

import java.io.FileInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One process's directory in {@code /proc}. */
public final class LinuxProcess {
  private final SystemRoot root;
  private final long pid;
  private final String directory;

  private LinuxProcess(SystemRoot root, long pid, String directory) {
    this.root = root;
    this.pid = pid;
    this.directory = directory;
  }

  public static LinuxProcess of(SystemRoot root, long pid) {
    return new LinuxProcess(root, pid, "/proc/" + pid + "/");
  }

  /** This process, also where {@code /proc} belongs to another pid namespace. */
  public static LinuxProcess self(SystemRoot root) {
    return new LinuxProcess(root, ProcessHandle.current().pid(), "/proc/self/");
  }

  public SystemRoot root() {
    return root;
  }

  public long pid() {
    return pid;
  }

  public boolean isSelf() {
    return pid == ProcessHandle.current().pid();
  }

  public Path path(String name) {
    return root.path(directory + name);
  }

  public String read(String name) throws IOException {
    return root.read(directory + name);
  }

  public @Nullable String readIfPresent(String name) {
    return root.readIfPresent(directory + name);
  }

  public Fields status() throws IOException {
    return Fields.parse(read("status"));
  }

  /** The mappings in address order. Cheap: the kernel walks no page table for this. */
  public List<Mapping> maps() throws IOException {
    try (Lines lines = lines("maps")) {
      return MapsParser.maps(lines);
    }
  }

  /** The mappings with their totals. Holds the process's mapping lock while it counts each one. */
  public List<MappingUsage> smaps() throws IOException {
    try (Lines lines = lines("smaps")) {
      return MapsParser.smaps(lines);
    }
  }

  public Lines lines(String name) throws IOException {
    return new Lines(new FileInputStream(path(name).toFile()));
  }

  /**
   * Whether one of its first {@code limit} threads, in the order of their start, has one of these
   * names.
   */
  public boolean hasThread(int limit, List<String> names) {
    String[] tasks = path("task").toFile().list();
    for (int i = 0; tasks != null && i < Math.min(tasks.length, limit); i++) {
      String name = readIfPresent("task/" + tasks[i] + "/comm");
      if (name != null && names.contains(name)) {
        return true;
      }
    }
    return false;
  }

  /** The effective user id. */
  public int uid() throws IOException {
    return id("Uid");
  }

  /** The effective group id. */
  public int gid() throws IOException {
    return id("Gid");
  }

  /** The pid by which the process knows itself. */
  public long innerPid() throws IOException {
    List<String> pids = status().words("NSpid");
    return pids.isEmpty() ? pid : Long.parseLong(pids.get(pids.size() - 1));
  }

  /**
   * The start time in clock ticks, which tells a process from a later one with its pid; -1 once it
   * has exited.
   */
  public long startTime() {
    String stat = readIfPresent("stat");
    // The name may hold spaces and brackets, so count from its end.
    List<String> words =
        stat == null ? List.of() : Fields.splitWords(stat.substring(stat.lastIndexOf(')') + 1));
    return words.size() < 20 || "ZX".contains(words.get(0)) ? -1 : Long.parseLong(words.get(19));
  }

  private int id(String line) throws IOException {
    List<String> ids = status().words(line);
    if (ids.size() < 2) {
      throw new CannotMeasure(directory + "status has no " + line + " line");
    }
    return Integer.parseUnsignedInt(ids.get(1));
  }
}
