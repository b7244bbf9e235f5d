package dev.jpages.internal.room;

import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.linux.ControlGroup;
import dev.jpages.internal.linux.Fields;
import dev.jpages.internal.linux.LinuxProcess;
import dev.jpages.internal.linux.MountEntry;
import dev.jpages.internal.linux.SystemRoot;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A process's rlimits, cgroups and status, read once for all the kernel's resources. */
record Limits(
    LinuxProcess process, Fields status, String rlimits, @Nullable List<MountEntry> mounts) {
  /** Stands for "no limit". It is so large that any use can be taken from it. */
  static final long NONE = 1L << 62;

  static Limits of(LinuxProcess process) throws IOException {
    return new Limits(
        process, process.status(), process.read("limits"), MountEntry.read(process.root()));
  }

  SystemRoot root() {
    return process.root();
  }

  /** The soft limit with this name in {@code /proc/PID/limits}, such as "open files". */
  long rlimit(String name) throws CannotMeasure {
    String label = "\nMax " + name + " ";
    int at = rlimits.indexOf(label);
    List<String> words =
        at < 0 ? List.of() : Fields.splitWords(rlimits.substring(at + label.length()));
    if (words.isEmpty()) {
      throw new CannotMeasure("the kernel lists no limit on " + name);
    }
    return parse(words.get(0));
  }

  /** The directories of its cgroup and the ancestors; none if the kernel has no such controller. */
  List<String> cgroups(String controller) throws IOException {
    ControlGroup group = ControlGroup.of(process, mounts, controller);
    return group == null ? List.of() : group.directories();
  }

  /** The limit in a cgroup's file. The file is missing where its controller is off. */
  long limitIn(String file) throws IOException {
    return root().path(file).toFile().exists() ? numberIn(file) : NONE;
  }

  long numberIn(String file) throws IOException {
    return parse(root().read(file));
  }

  long statusBytes(String name) throws CannotMeasure {
    return known(status.bytes(name), name);
  }

  static long known(@Nullable Long figure, String name) throws CannotMeasure {
    if (figure == null) {
      throw new CannotMeasure("the kernel does not tell " + name);
    }
    return figure;
  }

  private static long parse(String word) {
    if (word.equals("max") || word.equals("unlimited")) {
      return NONE;
    }
    long number = Long.parseUnsignedLong(word);
    return number < 0 || number > NONE ? NONE : number;
  }
}
