package dev.jpages.internal.linux;

import java.io.FileInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One process's directory in {@code /proc}. Once a program's first thread has ended, that directory
 * shows a zombie without memory, so the directory of a thread that runs on takes its place.
 */
public final class LinuxProcess {
  /** How many mappings past its address {@link #smapsUpTo} may make the kernel count. */
  public static final int SMAPS_READ_AHEAD = 1;

  // Less than one entry of smaps, so that the kernel counts one mapping for each hold of the lock.
  private static final int SHORT_READ = 128;

  // Places in stat, counted from the word after the name.
  private static final int STATE = 0;
  private static final int START_TIME = 19;

  // Not from ProcessHandle, whose initialiser reads a system property once and for good.
  private static final long OWN_PID = readOwnPid();

  private final SystemRoot root;
  private final long pid;
  private final String ownDirectory;
  private volatile String directory;

  private LinuxProcess(SystemRoot root, long pid, String ownDirectory) {
    this.root = root;
    this.pid = pid;
    this.ownDirectory = ownDirectory;
    directory = ownDirectory;
  }

  public static LinuxProcess of(SystemRoot root, long pid) {
    LinuxProcess process = new LinuxProcess(root, pid, "/proc/" + pid + "/");
    process.directory = process.liveDirectory();
    return process;
  }

  /** This process, also where {@code /proc} belongs to another pid namespace. */
  public static LinuxProcess self(SystemRoot root) {
    return new LinuxProcess(root, OWN_PID, "/proc/self/");
  }

  public SystemRoot root() {
    return root;
  }

  public long pid() {
    return pid;
  }

  public boolean isSelf() {
    return pid == OWN_PID;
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
    directory = liveDirectory();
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

  /** As {@link #smaps}, for the mappings that start below the address. */
  public List<MappingUsage> smapsUpTo(long address) throws IOException {
    try (Lines lines = new Lines(new FileInputStream(path("smaps").toFile()), SHORT_READ)) {
      return MapsParser.smaps(lines, address);
    }
  }

  /** Call it after a walk: the kernel answers "nothing there" for a process that is going down. */
  public void requireAlive() throws CannotMeasure {
    String status = readIfPresent("status");
    if (status == null || Fields.parse(status).bytes("VmRSS") == null) {
      throw new CannotMeasure("process " + pid + " exited during the sample");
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
    return innerPid(status(), pid);
  }

  /** NStgid came with Linux 4.1. */
  private static long innerPid(Fields status, long otherwise) {
    List<String> pids = status.words("NStgid");
    return pids.isEmpty() ? otherwise : Long.parseLong(pids.get(pids.size() - 1));
  }

  private static long readOwnPid() {
    String text = SystemRoot.LIVE.readIfPresent("/proc/self/status");
    Fields status = Fields.parse(text == null ? "" : text);
    Long outer = status.number("Tgid");
    return innerPid(status, outer == null ? -1 : outer);
  }

  /**
   * The start time in clock ticks, which tells a process from a later one with its pid; -1 once it
   * has exited.
   */
  public long startTime() {
    List<String> stat = stat();
    boolean exited = stat.size() <= START_TIME || (isZombie(stat) && liveThread() == null);
    return exited ? -1 : Long.parseLong(stat.get(START_TIME));
  }

  private String liveDirectory() {
    String thread = isZombie(stat()) ? liveThread() : null;
    return thread == null ? ownDirectory : "/proc/" + thread + "/";
  }

  private List<String> stat() {
    String stat = root.readIfPresent(ownDirectory + "stat");
    // The name may hold spaces and brackets, so count from its end.
    return stat == null ? List.of() : Fields.splitWords(stat.substring(stat.lastIndexOf(')') + 1));
  }

  private static boolean isZombie(List<String> stat) {
    return !stat.isEmpty() && "ZX".contains(stat.get(STATE));
  }

  /** The id of the oldest thread that still has the process's memory. */
  private @Nullable String liveThread() {
    String[] threads = root.path(ownDirectory + "task").toFile().list();
    for (int i = 0; threads != null && i < threads.length; i++) {
      String status = root.readIfPresent(ownDirectory + "task/" + threads[i] + "/status");
      if (status != null && Fields.parse(status).bytes("VmRSS") != null) {
        return threads[i];
      }
    }
    return null;
  }

  private int id(String line) throws IOException {
    List<String> ids = status().words(line);
    if (ids.size() < 2) {
      throw new CannotMeasure(directory + "status has no " + line + " line");
    }
    return Integer.parseUnsignedInt(ids.get(1));
  }
}
