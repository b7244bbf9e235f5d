package dev.jpages.testapps.attach;

import dev.jpages.testapps.harness.Cgroup;
import dev.jpages.testapps.harness.Jdk;
import dev.jpages.testapps.harness.Namespaces;
import dev.jpages.testapps.harness.Proc;
import dev.jpages.testapps.harness.Run;
import dev.jpages.testapps.harness.Target;
import dev.jpages.testapps.harness.Users;
import dev.jpages.testapps.programs.Tight;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;

/** A running {@link Tight} that logs its collections, with the limit that was put on it. */
final class Squeezed implements AutoCloseable {
  // Users that nothing else runs as, since ulimit -u counts all of a user's threads.
  private static final AtomicInteger UIDS =
      new AtomicInteger(100_000 + (int) (ProcessHandle.current().pid() % 10_000) * 1000);

  // Eden is large, so that no young collection is due.
  private final List<String> flags =
      new ArrayList<>(List.of("-Xlog:gc", "-XX:+UseSerialGC", "-Xms1g", "-Xmx1g"));
  private final Jdk jdk;
  private List<String> prefix = List.of();
  private Cgroup cgroup;
  private Target target;
  private Runnable lift = () -> {};

  Squeezed(Jdk jdk) {
    this.jdk = jdk;
  }

  Squeezed flags(String... more) {
    flags.addAll(List.of(more));
    return this;
  }

  Squeezed collector(String name) {
    return flags("-XX:-UseSerialGC", "-XX:+UnlockExperimentalVMOptions", "-XX:+Use" + name + "GC");
  }

  Squeezed asOwnUser() {
    prefix = Users.as(UIDS.incrementAndGet());
    return this;
  }

  Squeezed inCgroup(String controller) {
    cgroup = Cgroup.create(controller);
    prefix = cgroup.prefix();
    return this;
  }

  /** With a /tmp of its own, mounted with this option. Its counters take 32 KiB and 3 inodes. */
  Squeezed withTmp(String option) {
    prefix = Namespaces.after("mount -t tmpfs -o " + option + " tmpfs /tmp");
    return this;
  }

  Squeezed start() {
    return fill("nothing", 0);
  }

  Squeezed fill(String resource, long amount) {
    target = Target.start(prefix, jdk, flags, Tight.class, resource, Long.toString(amount));
    target.ask("ping");
    return this;
  }

  /** Sets a soft limit, by the name of its option of prlimit. */
  void rlimit(String name, long value) {
    List<String> command = Namespaces.both(prefix, List.of("prlimit", "--pid", target.id()));
    String before =
        Run.of(Namespaces.both(command, List.of("--" + name, "--raw", "--noheadings", "-oSOFT")))
            .succeeded()
            .out()
            .strip();
    Consumer<Object> set =
        soft ->
            Run.of(Namespaces.both(command, List.of("--" + name + "=" + soft + ":"))).succeeded();
    set.accept(value);
    lift = () -> set.accept(before);
  }

  /** Sets a cgroup's limit this far above the figure in another of its files. */
  void cgroupLimit(String file, String usage, long spare) {
    String before = cgroup.read(file);
    cgroup.set(file, cgroup.number(usage) + spare);
    lift = () -> cgroup.set(file, before);
  }

  long openFiles() {
    return Proc.list(target.pid(), "fd").size();
  }

  long threads() {
    return Proc.list(target.pid(), "task").size();
  }

  long statusBytes(String field) {
    return Proc.statusBytes(target.pid(), field);
  }

  void lift() {
    lift.run();
  }

  Target target() {
    return target;
  }

  /** Lifts the limit, and returns how the use of sockets, files and MXBeans went. */
  String work() {
    lift();
    return target.ask("work");
  }

  @Override
  public void close() {
    if (target != null) {
      target.close();
    }
    if (cgroup != null) {
      cgroup.close();
    }
  }
}
