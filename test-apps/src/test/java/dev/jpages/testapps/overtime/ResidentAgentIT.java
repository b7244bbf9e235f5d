package dev.jpages.testapps.overtime;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jpages.testapps.harness.Jdk;
import dev.jpages.testapps.harness.Jpages;
import dev.jpages.testapps.harness.Namespaces;
import dev.jpages.testapps.harness.Needs;
import dev.jpages.testapps.harness.Run;
import dev.jpages.testapps.harness.Stage;
import dev.jpages.testapps.harness.Target;
import dev.jpages.testapps.harness.Users;
import dev.jpages.testapps.programs.BufferHolder;
import dev.jpages.testapps.targets.Idle;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A JVM that starts with the agent answers on the agent's socket. */
class ResidentAgentIT {
  private static final List<String> FLAGS =
      List.of("-javaagent:" + Stage.AGENT_JAR, "-XX:+DisableAttachMechanism");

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
  void answersNobodyElseEvenIfItsDirectoryIsOpenedUp() {
    Needs.program("python3");
    try (Target target = Target.start(Users.as(1), Jdk.current(), FLAGS, Idle.class)) {
      target.report("--agent");
      String directory = "/tmp/.jpages-" + target.id() + "-agent";
      String ask =
          """
          import socket, struct, sys
          s = socket.socket(socket.AF_UNIX)
          try:
              s.connect(sys.argv[1])
              s.sendall(b'jpag' + struct.pack('>iH??q', 0, 0, 0, 0, 1000))
              print(s.recv(1).decode() or 'hung up')
          except PermissionError: print('denied')
          except OSError: print('hung up')
          """;
      Function<Integer, String> answerTo =
          uid ->
              Run.of(
                      Namespaces.both(
                          Users.as(uid),
                          List.of(
                              "PATH=/usr/bin:/bin", "python3", "-c", ask, directory + "/socket")))
                  .succeeded()
                  .out()
                  .strip();
      assertThat(answerTo.apply(2)).isEqualTo("denied");
      Run.of("chmod", "-R", "a+rwx", directory).succeeded();
      assertThat(answerTo.apply(2)).isEqualTo("hung up");
      assertThat(answerTo.apply(1)).isEqualTo("R");
    }
  }
}
