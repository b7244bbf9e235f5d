package dev.jpages.testapps.attach;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jpages.testapps.harness.Cgroup;
import dev.jpages.testapps.harness.Child;
import dev.jpages.testapps.harness.Jdk;
import dev.jpages.testapps.harness.Jpages;
import dev.jpages.testapps.harness.JsonReport;
import dev.jpages.testapps.harness.JvmTest;
import dev.jpages.testapps.harness.Namespaces;
import dev.jpages.testapps.harness.Needs;
import dev.jpages.testapps.harness.Proc;
import dev.jpages.testapps.harness.Run;
import dev.jpages.testapps.harness.Stage;
import dev.jpages.testapps.harness.Target;
import dev.jpages.testapps.programs.Awkward;
import dev.jpages.testapps.programs.Garbage;
import dev.jpages.testapps.targets.Idle;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Every way into a JVM passes the guard, and an ordinary JVM gets through. */
class GuardIT {
  private static final String FEW_FILES =
      "not attaching: 3 file descriptors are free, and an attach needs 32";

  @Test
  void noCommandAttachesToAJvmWithoutRoom() {
    Needs.outsideAccess();
    try (Squeezed jvm = Ration.FILES.start(Jdk.current(), 3)) {
      String pid = jvm.target().id();
      assertThat(Jpages.run("report", pid).succeeded().err())
          .isEqualTo("jpages: " + FEW_FILES + "\n");
      assertThat(Jpages.run("report", pid, "--agent").refusal(3)).contains(FEW_FILES, "--no-agent");
      assertThat(Jpages.run("check", pid, "--min-huge", "0").succeeded().err()).contains(FEW_FILES);
      assertThat(Jpages.run("watch", pid, "--count", "1").succeeded().err()).contains(FEW_FILES);
      assertThat(Jpages.run("collapse", pid, "--dry-run").err()).doesNotContain("internal error");

      assertThat(Proc.threadNames(jvm.target().pid())).doesNotContain("Attach Listener");
      assertThat(jvm.work()).isEqualTo("worked");
    }
  }

  @Test
  void eachSampleOfWatchAsksAgain() {
    Needs.outsideAccess();
    try (Squeezed jvm = new Squeezed(Jdk.current()).start();
        Child watch =
            Jpages.start("watch", jvm.target().id(), "--interval", "200ms", "--format", "json")) {
      awaitSample(watch, "agent");
      jvm.rlimit("nofile", jvm.openFiles() + 3);
      assertThat(awaitSample(watch, "outside").notes()).contains("3 file descriptors are free");
      jvm.lift();
      awaitSample(watch, "agent");
    }
  }

  private static JsonReport awaitSample(Child watch, String layout) {
    for (int next = watch.linesAfter("{").size(); ; next++) {
      int index = next;
      Child.await("a sample", () -> watch.linesAfter("{").size() > index);
      JsonReport sample = JsonReport.of("{" + watch.linesAfter("{").get(index));
      if (sample.text("/source/layout").equals(layout)) {
        return sample;
      }
      assertThat(next).as("samples before one with the layout from %s", layout).isLessThan(500);
    }
  }

  @Test
  void anAncestorsLimitStopsTheAttachAndTheCollapse() {
    Needs.thpMode("madvise");
    try (Cgroup parent = Cgroup.create("memory");
        Cgroup child = parent.child();
        Target target = Target.start(child.prefix(), Jdk.current(), List.of(), Idle.class, "32")) {
      parent.leaveMemory(4 << 20);

      Fallback.assertFor(target, "of memory is free under " + parent.directory() + "/memory.limit");
      assertThat(Jpages.run("collapse", target.id()).exited(3).err())
          .contains("raise " + parent.directory() + "/memory.limit_in_bytes");
      target.assertUnharmed();
    }
  }

  @Test
  void theProbeStaysUnderAnAncestorsLimit() {
    try (Cgroup parent = Cgroup.create("memory");
        Cgroup child = parent.child()) {
      parent.leaveMemory(160 << 20);
      Jpages.run(child.prefix(), "probe").succeeded();
      assertThat(parent.number("memory.failcnt")).isZero();
    }
  }

  @Test
  void aStartUpAgentNearItsMemoryLimitSkipsDumpsAndIsNotAsked() {
    Path dumps = Stage.directory();
    String agent = "-javaagent:" + Stage.AGENT_JAR + "=interval=100ms,keep=1000,out=" + dumps;
    try (Squeezed jvm =
        new Squeezed(Jdk.current())
            .inCgroup("memory")
            .flags(agent, "-XX:TieredStopAtLevel=1")
            .start()) {
      Child.await("a dump", () -> Proc.list(dumps).size() > 1);
      // Enough for a dump that is under way, and less than any demand.
      jvm.cgroupLimit("memory.limit_in_bytes", "memory.usage_in_bytes", 16 << 20);
      Child.await("a skipped dump", () -> jvm.target().err().contains("no dump for now"));
      Fallback.assertFor(jvm.target(), "of memory is free under");
      List<String> before = Proc.list(dumps);

      jvm.lift();
      Child.await("the next dumps", () -> Proc.list(dumps).size() > before.size() + 1);
      String next =
          Proc.list(dumps).stream()
              .filter(name -> name.startsWith("jpages-") && !before.contains(name))
              .findFirst()
              .orElseThrow();
      JsonReport dump = JsonReport.of(Proc.read(dumps.resolve(next)));
      assertThat(dump.json().at("/source/dump/skipped").asLong()).isPositive();
      assertThat(dump.notes()).contains("skipped before this one", "of memory is free under");
      assertThat(jvm.work()).isEqualTo("worked");
    }
  }

  @Test
  void aDeathDuringTheReportIsToldWithTheCountOfOomKills() {
    // It cannot reach a safepoint, so the report waits for it.
    try (Cgroup group = Cgroup.create("memory");
        Target target =
            Target.start(
                group.prefix(),
                Jdk.current(),
                List.of("-XX:+UseSerialGC"),
                Awkward.class,
                "no-safepoint");
        Child report = Jpages.start("report", target.id(), "--timeout", "2m")) {
      Child.await(
          "the report to begin",
          () -> Proc.openFiles(report.pid()).contains("/proc/" + target.id() + "/mem"));
      group.leaveMemory(2 << 20);
      Run.of("sh", "-c", "echo 1000 >/proc/" + target.id() + "/oom_score_adj").succeeded();
      Run.of(
          Namespaces.both(
              group.prefix(), List.of("dd", "if=/dev/zero", "of=/dev/null", "bs=12M", "count=1")));

      assertThat(report.awaitEnd().refusal(3))
          .contains(
              "has exited during the report, and its cgroup's count of OOM kills rose from 0 to ");
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {17, 25})
  void aContainerWithOrdinaryLimitsAndAFullPageCacheGetsTheAgent(int jdk) {
    try (Cgroup memory = Cgroup.create("memory");
        Cgroup pids = Cgroup.create("pids")) {
      memory.leaveMemory(192 << 20);
      pids.set("pids.max", 100);
      List<String> prefix =
          Namespaces.both(
              Namespaces.both(memory.prefix(), pids.prefix()), List.of("prlimit", "--nofile=1024"));
      try (Target target =
          Target.start(prefix, Jdk.of(jdk), List.of("-Xmx96m"), Idle.class, "32")) {
        // To read a sparse file fills the cache, and nothing needs to be written.
        String read = "truncate -s 256M \"$0\"; cat \"$0\" >/dev/null";
        Run.of(Namespaces.both(prefix, List.of("sh", "-ec", read, Stage.directory() + "/log")))
            .succeeded();
        assertThat(memory.number("memory.usage_in_bytes")).isGreaterThan(176 << 20);

        target.report("--agent");
        target.assertUnharmed();
      }
    }
  }

  @JvmTest(
      jdk = {17, 25},
      main = Garbage.class,
      flags = {"-Xms128m", "-Xmx128m"},
      variants = {"-XX:+UseSerialGC", "-XX:+UseParallelGC", "-XX:+UseG1GC"})
  void aJvmWhoseYoungCollectionIsDueGetsTheAgent(Target target) {
    target.report("--agent");
    target.assertUnharmed();
  }
}
