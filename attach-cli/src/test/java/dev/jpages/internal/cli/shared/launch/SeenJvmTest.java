package dev.jpages.internal.cli.shared.launch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jpages.internal.linux.CannotMeasure;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Which JVMs are judged if the user does not say. */
class SeenJvmTest {
  private static final String WORKER = "worker.org.gradle.process.internal.worker.GradleWorkerMain";

  private final SeenJvm client = jvm("gradle-gradle-cli-main-9.3.1.jar");
  private final SeenJvm daemon = jvm("org.gradle.launcher.daemon.bootstrap.GradleDaemon");
  private final SeenJvm compiler = jvm(WORKER, WORKER, "'Gradle Worker Daemon 1'");
  private final SeenJvm test = jvm(WORKER, WORKER, "'Gradle Test Executor 2'");
  private final SeenJvm app = jvm("app.jar");

  private static SeenJvm jvm(String name, String... arguments) {
    return new SeenJvm(1, name, JvmRole.of(name, List.of(arguments)), null, "");
  }

  @Test
  void underGradleEveryTestWorkerCountsEvenOneThatWasNeverSampled() throws CannotMeasure {
    SeenJvm unnamed = jvm(SeenJvm.UNNAMED, "@classpath", WORKER, "'Gradle Test Executor 3'");
    assertThat(SeenJvm.chosenByDefault(List.of(daemon, compiler, test, app, unnamed, client)))
        .containsExactly(test, unnamed);
  }

  @Test
  void aProgramThatRunsAfterTheBuildIsJudged() throws CannotMeasure {
    assertThat(SeenJvm.chosenByDefault(List.of(test, client, app))).containsExactly(app);
  }

  @Test
  void aBuildWithoutTestsIsNotMeasured() {
    assertThatThrownBy(() -> SeenJvm.chosenByDefault(List.of(daemon, compiler, client)))
        .hasMessageContaining("no test JVM");
  }
}
