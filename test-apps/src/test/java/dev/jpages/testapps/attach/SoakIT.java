package dev.jpages.testapps.attach;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jpages.testapps.harness.Child;
import dev.jpages.testapps.harness.Jdk;
import dev.jpages.testapps.harness.JvmTest;
import dev.jpages.testapps.harness.Proc;
import dev.jpages.testapps.harness.Run;
import dev.jpages.testapps.harness.Stage;
import dev.jpages.testapps.harness.Target;
import dev.jpages.testapps.programs.Churn;
import dev.jpages.testapps.programs.ManyReports;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;

/** Ten thousand reports, each on a connection of its own, from one busy JVM. */
@Tag("slow")
class SoakIT {
  private static final int REPORTS = Integer.getInteger("reports", 10_000);
  private static final int STAGES = 20;

  private record Footprint(
      long threads, long descriptors, long mappings, long metaspace, long resident) {}

  // With the heap touched and the JVM's threads started, what grows is ours.
  @JvmTest(
      jdk = 25,
      main = Churn.class,
      flags = {
        "-XX:+UseG1GC",
        "-Xms256m",
        "-XX:+AlwaysPreTouch",
        "-Xmn16m",
        "-Dpause=20",
        "-XX:+EnableDynamicAgentLoading",
        "-XX:-UseDynamicNumberOfGCThreads",
        "-XX:-UseDynamicNumberOfCompilerThreads"
      })
  void whatTheTargetHoldsLevelsOff(Target target) {
    List<Footprint> stages = new ArrayList<>();
    for (int stage = 1; stage <= STAGES; stage++) {
      takeReports(target, REPORTS / STAGES);
      stages.add(footprint(target));
      System.out.printf("after %d reports: %s%n", stage * REPORTS / STAGES, stages.get(stage - 1));
    }

    Footprint half = stages.get(STAGES / 2 - 1);
    Footprint end = stages.get(STAGES - 1);
    // The program's own helper thread comes and goes.
    assertThat(end.threads()).isLessThanOrEqualTo(half.threads() + 1);
    assertThat(end.descriptors()).isEqualTo(half.descriptors());
    assertThat(end.mappings()).isLessThanOrEqualTo(half.mappings() + 8);
    assertThat(end.metaspace()).isLessThanOrEqualTo(half.metaspace() + (64 << 10));
    assertThat(end.resident()).isLessThanOrEqualTo(half.resident() + (2 << 20));
    target.assertUnharmed();
  }

  private static void takeReports(Target target, int count) {
    String out = Stage.directory().resolve("report.json").toString();
    Run.of(
            Jdk.current().tool("java"),
            "-XX:+UseSerialGC",
            "-XX:TieredStopAtLevel=1",
            "-cp",
            Stage.CLI_JAR + ":" + Stage.CLASS_PATH,
            ManyReports.class.getName(),
            Integer.toString(count),
            "report",
            target.id(),
            "--agent",
            "--format",
            "json",
            "--out",
            out)
        .succeeded();
  }

  private static String jcmd(Target target, String command) {
    return Run.of(Jdk.current().tool("jcmd"), target.id(), command).succeeded().out();
  }

  private static Footprint footprint(Target target) {
    Child.await(
        "the agent's thread to end",
        () ->
            Collections.disjoint(
                Proc.threadNames(target.pid()), List.of("jpages-attach", "jpages-answer")));
    // The program's dropped buffers, and what malloc keeps of them, would hide a leak.
    jcmd(target, "GC.run");
    jcmd(target, "System.trim_native_heap");
    String metaspace = jcmd(target, "VM.metaspace basic scale=K");
    Matcher committed = Pattern.compile(" Both: .*reserved, +(\\d+)\\.").matcher(metaspace);
    assertThat(committed.find()).as(metaspace).isTrue();
    return new Footprint(
        Proc.threadNames(target.pid()).size(),
        Proc.openFiles(target.pid()).size(),
        Proc.read(target.pid(), "maps").lines().count(),
        Long.parseLong(committed.group(1)) << 10,
        Proc.statusBytes(target.pid(), "VmRSS"));
  }
}
