package dev.jpages.testapps.report;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jpages.testapps.harness.Jdk;
import dev.jpages.testapps.harness.Jpages;
import dev.jpages.testapps.harness.JsonReport;
import dev.jpages.testapps.harness.JvmTest;
import dev.jpages.testapps.harness.Namespaces;
import dev.jpages.testapps.harness.Needs;
import dev.jpages.testapps.harness.Target;
import dev.jpages.testapps.harness.Users;
import dev.jpages.testapps.targets.Idle;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** Every kind of evidence, either sampler and any user give one answer. */
class EvidenceIT {
  // Half of the heap is committed, so the mapping's end does not merge with a neighbour.
  private static final List<String> FLAGS =
      List.of(
          "-XX:+UseG1GC",
          "-Xms128m",
          "-XX:+AlwaysPreTouch",
          "-XX:+UseTransparentHugePages",
          HeapWitness.LOG);

  @Test
  void allEvidenceAndBothSamplersAgree() {
    Needs.admin();
    Needs.pagemapScan();
    try (Target target = Target.start(List.of(), Jdk.current(), FLAGS, Idle.class, "8")) {
      Set<String> answers = new HashSet<>();
      for (String way :
          List.of(
              "cli pagemap-scan",
              "cli kpageflags",
              "cli smaps",
              "agent kpageflags",
              "agent smaps")) {
        String[] words = way.split(" ", 2);
        JsonReport report = target.report("--sampler", words[0], "--evidence", words[1]);
        assertThat(report.text("/source/sampledBy") + " " + report.text("/source/evidence/0"))
            .isEqualTo(way);
        answers.add(report.heap("residentBytes") + " " + report.heap("hugeBytes"));
        HeapWitness.of(target).assertAgreesWith(report);
      }
      assertThat(answers).hasSize(1);
      assertThat(
              Jpages.run("report", target.id(), "--sampler", "agent", "--evidence", "pagemap-scan")
                  .refusal(3))
          .contains("PAGEMAP_SCAN", "--sampler cli");
      target.assertUnharmed();
    }
  }

  @Test
  void anOrdinaryUserGetsTheExactAnswerAndTheReasonForNoFlags() {
    try (Target target = Target.start(Users.ordinary(), Jdk.current(), FLAGS, Idle.class, "8")) {
      for (String sampler : List.of("cli", "agent")) {
        JsonReport report =
            Jpages.run(
                    Users.ordinary(),
                    "report",
                    target.id(),
                    "--format",
                    "json",
                    "--flags",
                    "--sampler",
                    sampler)
                .report();
        HeapWitness.of(target).assertAgreesWith(report);
        assertThat(report.heap().get("flags").isNull()).isTrue();
        assertThat(report.heap().at("/unknown/flags").asText()).contains("CAP_SYS_ADMIN");
      }
      assertThat(
              Jpages.run(Users.ordinary(), "report", target.id(), "--evidence", "kpageflags")
                  .refusal(3))
          .contains("kpageflags evidence is not available", "root");
      target.assertUnharmed();
    }
  }

  @JvmTest(once = true, flags = HeapWitness.LOG, variants = "-XX:+UseG1GC")
  void rootWithoutCapSysAdminGetsNoFlagsRatherThanThoseOfFrameZero(Target target) {
    Needs.admin();
    JsonReport report =
        Jpages.run(
                List.of("setpriv", "--bounding-set=-sys_admin", "--inh-caps=-sys_admin"),
                "report",
                target.id(),
                "--no-agent",
                "--flags",
                "--format",
                "json")
            .report();
    assertThat(report.heap().get("flags").isNull()).isTrue();
    assertThat(report.heap().at("/unknown/flags").asText()).contains("CAP_SYS_ADMIN");
    HeapWitness.of(target).assertAgreesWith(report);
  }

  @JvmTest(once = true, flags = HeapWitness.LOG, variants = "-XX:+UseG1GC")
  void aSandboxThatHidesSysLeavesOnlyThoseFactsUnknown(Target target) {
    List<String> sandbox =
        Namespaces.after(
            "mount -t tmpfs none /sys/kernel/mm; mount --bind /dev/null /proc/"
                + target.id()
                + "/smaps_rollup");
    JsonReport report = Jpages.run(sandbox, "report", target.id(), "--format", "json").report();
    assertThat(report.json().at("/host/thp").isNull()).isTrue();
    assertThat(report.text("/host/unknown/thp")).contains("/sys/kernel/mm");
    HeapWitness.of(target).assertAgreesWith(report);
  }

  @JvmTest(once = true)
  void hidepidIsNamedAsTheCause(Target target) {
    List<String> hidden =
        Namespaces.both(
            Namespaces.after("mount -t proc -o hidepid=2 proc /proc"), Users.ordinary());
    assertThat(Jpages.run(hidden, "report", target.id()).refusal(3)).contains("hidepid", "sudo");
    try (Target own = Target.start(Users.ordinary(), Jdk.current(), List.of(), Idle.class)) {
      assertThat(Jpages.run(hidden, "list").succeeded().out())
          .containsPattern("\\b" + own.id() + " ")
          .doesNotContainPattern("(?m)^ *" + target.id() + " ");
    }
  }
}
