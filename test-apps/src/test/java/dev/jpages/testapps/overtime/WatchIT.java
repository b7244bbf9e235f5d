package dev.jpages.testapps.overtime;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jpages.testapps.harness.Cgroup;
import dev.jpages.testapps.harness.Child;
import dev.jpages.testapps.harness.Jdk;
import dev.jpages.testapps.harness.Jpages;
import dev.jpages.testapps.harness.JsonReport;
import dev.jpages.testapps.harness.JvmTest;
import dev.jpages.testapps.harness.Needs;
import dev.jpages.testapps.harness.Run;
import dev.jpages.testapps.harness.Stage;
import dev.jpages.testapps.harness.Target;
import dev.jpages.testapps.memory.Mallocs;
import java.util.List;
import org.junit.jupiter.api.Test;

/** {@code watch}. */
class WatchIT {
  @JvmTest(jdk = 25)
  void attachesOnceAndPrintsAReportALine(Target target) {
    List<String> lines =
        Jpages.run("watch", target.id(), "--format", "json", "--interval", "50ms", "--count", "5")
            .succeeded()
            .out()
            .lines()
            .toList();
    assertThat(lines)
        .hasSize(5)
        .allSatisfy(
            line -> assertThat(JsonReport.of(line).text("/source/layout")).isEqualTo("agent"));
    assertThat(target.err()).containsOnlyOnce("A Java agent has been loaded dynamically");
    target.assertUnharmed();
  }

  @JvmTest(
      once = true,
      variants = {"", "-XX:+DisableAttachMechanism"})
  void endsCleanlyWhenTheTargetDoes(Target target) {
    Needs.outsideAccess();
    try (Child watch = Jpages.start("watch", target.id(), "--interval", "100ms")) {
      Child.await("three samples", () -> watch.linesAfter("").size() >= 3);
      target.endInput();
      Run run = watch.awaitEnd().succeeded();
      assertThat(run.out().lines())
          .allMatch(line -> line.matches("\\S+Z  Heap: \\S+% on huge pages.*"));
      assertThat(run.err()).endsWith("process " + target.id() + " has exited\n");
    }
  }

  @Test
  void saysThatAnOomKillEndedTheTarget() {
    try (Cgroup group = Cgroup.create("memory");
        Target target = Target.start(group.prefix(), Jdk.current(), List.of(), Mallocs.class);
        Child watch = Jpages.start("watch", target.id(), "--no-agent", "--interval", "200ms")) {
      watch.awaitLine("");
      group.set("memory.swappiness", 0);
      group.leaveMemory(16 << 20);
      target.send("hold 1 256 60000 1");
      assertThat(watch.awaitEnd().succeeded().err())
          .contains("has exited, and its cgroup's count of OOM kills rose from 0 to ");
    }
  }

  @JvmTest(once = true)
  void inATerminalItRepaintsATableWithATrend(Target target) {
    Needs.program("script");
    ProcessBuilder terminal =
        Jpages.command(List.of())
            .command(
                "script",
                "-qec",
                "stty cols 100 rows 40; "
                    + Stage.LAUNCHER
                    + " watch "
                    + target.id()
                    + " --interval 10ms --count 3",
                "/dev/null");
    terminal.environment().put("TERM", "xterm");
    try (Child watch = new Child(terminal)) {
      String[] frames = watch.awaitEnd().succeeded().out().split("\033\\[H", 0);
      assertThat(frames).hasSize(4);
      assertThat(frames[3])
          .containsPattern("\nheap .*% +[▁-█]{3}\033\\[K")
          .containsPattern("\nnative .*% +[▁-█]{3}\033\\[K");
    }
  }

  @JvmTest(once = true)
  void pipesIntoHeadWithoutComplaint(Target target) {
    Run run =
        Jpages.run(
            List.of("sh", "-c", "\"$@\" | head -1", "sh"),
            "watch",
            target.id(),
            "--interval",
            "10ms");
    assertThat(run.out()).hasLineCount(1);
    assertThat(run.err()).isEmpty();
  }
}
