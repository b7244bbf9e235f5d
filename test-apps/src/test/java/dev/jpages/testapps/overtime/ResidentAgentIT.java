package dev.jpages.testapps.overtime;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jpages.testapps.harness.Jdk;
import dev.jpages.testapps.harness.Jpages;
import dev.jpages.testapps.harness.Namespaces;
import dev.jpages.testapps.harness.Proc;
import dev.jpages.testapps.harness.Run;
import dev.jpages.testapps.harness.Stage;
import dev.jpages.testapps.harness.Target;
import dev.jpages.testapps.harness.Users;
import dev.jpages.testapps.programs.BufferHolder;
import dev.jpages.testapps.targets.Idle;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A JVM that starts with the agent answers when its doorbell rings. */
class ResidentAgentIT {
  private static final List<String> FLAGS =
      List.of("-javaagent:" + Stage.AGENT_JAR, "-XX:+DisableAttachMechanism");

  private final Path tmp = Stage.directory();

  @ParameterizedTest
  @ValueSource(ints = {17, 25})
  void answersItsUserAndRootWhereAttachIsDisabled(int jdk) {
    try (Target target =
        Target.start(Users.ordinary(), Jdk.of(jdk), FLAGS, BufferHolder.class, "7")) {
      assertThat(target.report("--agent").figure("direct-buffers", "count")).isEqualTo(7);
      assertThat(
              Jpages.run(
                      Users.ordinary(),
                      "report",
                      target.id(),
                      "--sampler",
                      "agent",
                      "--format",
                      "json")
                  .report()
                  .figure("direct-buffers", "count"))
          .isEqualTo(7);
      assertThat(target.err()).isEmpty();
      target.assertUnharmed();
    }
  }

  @Test
  void answersNobodyButRootAndItsOwnUser() {
    try (Target target = Target.start(Users.as(1), Jdk.current(), FLAGS, Idle.class)) {
      target.report("--agent");
      String doorbell =
          Proc.list(target.pid(), "fd").stream()
              .map(number -> "/proc/" + target.id() + "/fd/" + number)
              .filter(link -> Run.of("readlink", link).out().contains("doorbell"))
              .findFirst()
              .orElseThrow();
      assertThat(Run.of(Namespaces.both(Users.as(2), List.of("sh", "-c", ": >" + doorbell))).err())
          .contains("Permission denied");

      // Root rings in the name of a user, who has made the pipes.
      assertThat(greetingFor(2, doorbell, target)).isEmpty();
      assertThat(greetingFor(1, doorbell, target)).isEqualTo("H");
      target.assertUnharmed();
    }
  }

  private static String greetingFor(int uid, String doorbell, Target target) {
    String script =
        """
        mkdir -m 777 $0; mkfifo -m 666 $0/requests $0/answers; chown -R $1 $0
        exec 3<>$0/requests 4<>$0/answers
        printf "\\\\000\\\\000\\\\000\\\\00$1" >$2
        timeout $3 head -c 1 <&4
        rm -r $0
        """;
    return Run.of(
            "sh",
            "-c",
            script,
            "/tmp/.jpages-" + target.id() + "-" + uid,
            "" + uid,
            doorbell,
            uid == 1 ? "60" : "1")
        .succeeded()
        .out();
  }

  @Test
  void aKilledJvmLeavesNothingOfOursInTmp() {
    try (Target target =
        Target.start(
            Namespaces.after("mount --bind " + tmp + " /tmp"), Jdk.current(), FLAGS, Idle.class)) {
      target.report("--agent");
      target.signal("KILL");
      target.awaitEnd();
      assertThat(Proc.list(tmp)).containsExactly("hsperfdata_root");
    }
  }
}
