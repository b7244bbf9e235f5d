package dev.jpages.testapps.report;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jpages.testapps.harness.Jpages;
import dev.jpages.testapps.harness.JvmTest;
import dev.jpages.testapps.harness.Proc;
import dev.jpages.testapps.harness.Stage;
import dev.jpages.testapps.harness.Target;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Most of a report's time goes to loading classes, so the costly libraries stay off its path. */
class StartUpIT {
  private static List<String> classesLoadedBy(String... arguments) {
    Path log = Stage.directory().resolve("classes.log");
    Jpages.run(
            List.of("env", "JPAGES_JAVA_OPTIONS=-Xlog:class+load:file=" + log + ":none"), arguments)
        .succeeded();
    return Proc.read(log).lines().map(line -> line.split(" ", 2)[0]).toList();
  }

  @JvmTest(once = true)
  void theDefaultReportLoadsNeitherPicoclisModelNorJackson(Target target) {
    assertThat(classesLoadedBy("report", target.id()))
        .anyMatch(name -> name.endsWith(".ReportTable"))
        .noneMatch(
            name -> name.matches("(picocli.CommandLine.Model|com.fasterxml|io.prometheus).*"));
  }

  @Test
  void aSavedReportNeedsNoJna() {
    Path saved = Stage.CHECKOUT.resolve("attach-cli/src/test/resources/report-v1.json");
    assertThat(classesLoadedBy("report", "--from", saved.toString()))
        .anyMatch(name -> name.endsWith(".ReportTable"))
        .noneMatch(name -> name.startsWith("com.sun.jna."));
  }
}
