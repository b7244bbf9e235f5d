package dev.jpages.testapps.packages;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jpages.testapps.harness.Jdk;
import dev.jpages.testapps.harness.Jpages;
import dev.jpages.testapps.harness.Run;
import dev.jpages.testapps.harness.Stage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A Java that cannot run jpages gives one line and exit code 3, never the 1 of a failed check. */
class LauncherIT {
  private static Run checkWith(Path javaHome) {
    return Jpages.run(List.of("env", "JAVA_HOME=" + javaHome), "check", "--", "true");
  }

  /** A home with only bin/java, which is this script: no release file tells its version. */
  private static Path homeWith(String script) throws IOException {
    Path home = Stage.directory();
    Path java = Files.createDirectory(home.resolve("bin")).resolve("java");
    assertThat(Files.writeString(java, "#!/bin/sh\n" + script).toFile().setExecutable(true))
        .isTrue();
    return home;
  }

  @ParameterizedTest
  @ValueSource(ints = {8, 11})
  void anOldJdkIsNamedAlsoBehindAShim(int feature) throws IOException {
    Jdk old = Jdk.of(feature);
    Path shim = homeWith("exec '" + old.tool("java") + "' \"$@\"");

    for (Path home : List.of(old.home(), shim)) {
      assertThat(checkWith(home).refusal(3))
          .contains(home + "/bin/java is older than Java 17", "JAVA_HOME");
    }
  }

  @Test
  void aJavaThatDoesNotStartIsNamed() throws IOException {
    Path home = homeWith("echo 'No version is set for java' >&2; exit 1");

    assertThat(checkWith(home).refusal(3)).contains(home + "/bin/java does not run");
  }
}
