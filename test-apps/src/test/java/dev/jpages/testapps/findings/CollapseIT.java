package dev.jpages.testapps.findings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.jpages.testapps.harness.Cgroup;
import dev.jpages.testapps.harness.Jdk;
import dev.jpages.testapps.harness.Jpages;
import dev.jpages.testapps.harness.JsonReport;
import dev.jpages.testapps.harness.JvmTest;
import dev.jpages.testapps.harness.Needs;
import dev.jpages.testapps.harness.Proc;
import dev.jpages.testapps.harness.Run;
import dev.jpages.testapps.harness.Target;
import dev.jpages.testapps.harness.Users;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class CollapseIT {
  private static final String G1 = "-XX:+UseG1GC";

  @BeforeEach
  void needsSmallHeaps() {
    Needs.thpMode("madvise", "never");
    ThisMachine.needsCollapse();
  }

  @JvmTest(
      jdk = {17, 25},
      main = Subject.class,
      flags = {G1, "-Xmx512m", "-Dlive=256"})
  void takesARunningG1HeapFromNoneToNearlyAllHuge(Target target) {
    long residentBefore = resident(target);
    assertThat(huge(target)).isZero();

    Run run = Jpages.run("collapse", target.id(), "--yes").succeeded();

    JsonReport after = target.report("--no-agent");
    assertThat(after.heapHugeShare()).isGreaterThan(0.9);
    assertThat(huge(target)).isEqualTo(after.heap("hugeBytes"));
    assertThat(target.ask("check")).isEqualTo("intact");
    assertThat(run.out()).matches("before  heap: 0% .*\nafter   heap: (9\\d|100)% .*\n");
    assertThat(run.err()).contains("blocks (100%)");
    assertThat(resident(target) - residentBefore)
        .isLessThan(announcedGrowth(run.err()) + (8 << 20));
    assertThat(Jpages.run("collapse", target.id()).succeeded().out())
        .startsWith("nothing to collapse");
  }

  @JvmTest(
      jdk = {17, 25},
      main = Subject.class,
      flags = {"-XX:+UseZGC", "-Dlive=96"})
  void collapsesZgcsSharedMemory(Target target) {
    assumeTrue(!Needs.mode("shmem_enabled").equals("deny"), "shmem_enabled is deny");
    Jpages.run("collapse", target.id(), "--yes").succeeded();

    assertThat(target.ask("check")).isEqualTo("intact");
    assertThat(target.report("--no-agent").heapHugeShare()).isGreaterThan(0.9);
  }

  @JvmTest(
      once = true,
      main = Subject.class,
      flags = {G1, "-Ddirect=64", "-Dlive=32"})
  void collapsesOnlyTheNamedArea(Target target) {
    Jpages.run("collapse", target.id(), "--yes", "--area", "direct-buffers").succeeded();

    assertThat(huge(target)).isBetween(60L << 20, 64L << 20);
    assertThat(target.report("--no-agent").heap("hugeBytes")).isZero();
  }

  @JvmTest(
      once = true,
      main = Subject.class,
      flags = {G1, "-Dsparse=128"})
  void announcesTheGrowthOfASparseArea(Target target) {
    long before = resident(target);
    String plan =
        Jpages.run("collapse", target.id(), "--yes", "--area", "native").succeeded().err();

    assertThat(resident(target) - before)
        .isGreaterThan(120 << 20)
        .isCloseTo(announcedGrowth(plan), withinPercentage(5));
  }

  @JvmTest(once = true, flags = G1)
  void changesNothingWithoutConsent(Target target) {
    assertThat(Jpages.run("collapse", target.id(), "--dry-run", "--yes").succeeded().out())
        .startsWith("would collapse");
    assertThat(Run.of(Jpages.command(List.of(), "collapse", target.id()), "y").exited(2).err())
        .contains("add --yes");
    assertThat(Jpages.run("collapse", target.id(), "--yes", "--area", "heep").refusal(2))
        .contains("code-cache");
    assertThat(onATerminal(target, "n").out()).contains("Go ahead?", "nothing was changed");
    assertThat(huge(target)).isZero();

    onATerminal(target, "y");
    assertThat(huge(target)).isPositive();
  }

  @Test
  void anOrdinaryUserGetsThePlanAndIsToldWhatTheRestNeeds() {
    try (Target target =
        Target.start(Users.ordinary(), Jdk.current(), List.of(G1, "-Dlive=32"), Subject.class)) {
      assertThat(Jpages.run(Users.ordinary(), "collapse", target.id(), "--yes").refusal(3))
          .contains("CAP_SYS_NICE", "sudo");
      assertThat(
              Jpages.run(Users.ordinary(), "collapse", target.id(), "--dry-run").succeeded().out())
          .startsWith("would collapse");
    }
  }

  @Test
  void refusesAProcessForWhichThpIsOff() {
    ThisMachine machine = new ThisMachine(Jdk.current());
    try (Patient jvm = new Patient(machine, machine.hindered("no-thp"), "-Xmx64m -Dlive=16")) {
      assertThat(Jpages.run("collapse", "" + jvm.pid(), "--yes").refusal(3))
          .contains("PR_SET_THP_DISABLE");
    }
  }

  private static Run onATerminal(Target target, String answer) {
    Needs.program("script");
    ProcessBuilder jpages = Jpages.command(List.of(), "collapse", target.id());
    return Run.of(
            jpages.command("script", "-qec", String.join(" ", jpages.command()), "/dev/null"),
            answer)
        .succeeded();
  }

  private static long announcedGrowth(String plan) {
    Matcher growth = Pattern.compile("may grow by up to ([\\d.]+) (B|KiB|MiB)").matcher(plan);
    assertThat(growth.find()).as(plan).isTrue();
    return (long)
        (Double.parseDouble(growth.group(1))
            * (1 << (10 * "BKM".indexOf(growth.group(2).charAt(0)))));
  }

  private static long huge(Target target) {
    return Proc.smaps(target.pid()).stream().mapToLong(vma -> vma.get("AnonHugePages")).sum();
  }

  private static long resident(Target target) {
    return Proc.smaps(target.pid()).stream().mapToLong(Proc.Vma::resident).sum();
  }

  @JvmTest(once = true, flags = G1)
  void aPlanForTheHeapDoesNotAttach(Target target) {
    Jpages.run("collapse", target.id(), "--dry-run").succeeded();

    assertThat(Proc.list(target.pid(), "task"))
        .noneMatch(task -> Proc.read(target.pid(), "task/" + task + "/comm").startsWith("Attach"));
  }

  @Test
  void refusesToPassTheLimitOfAParentCgroup() {
    try (Cgroup parent = Cgroup.create("memory");
        Cgroup own = parent.child();
        Target target =
            Target.start(own.prefix(), Jdk.current(), List.of("-Dsparse=128"), Subject.class)) {
      parent.leaveMemory(32 << 20);

      assertThat(Jpages.run("collapse", target.id(), "--yes", "--area", "native").refusal(3))
          .contains(parent.directory() + "/memory.limit_in_bytes");
      assertThat(target.ask("check")).isEqualTo("intact");
    }
  }
}
