package dev.jpages.testapps.report;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jpages.testapps.harness.Jpages;
import dev.jpages.testapps.harness.JvmTest;
import dev.jpages.testapps.harness.Proc;
import dev.jpages.testapps.harness.Stage;
import dev.jpages.testapps.harness.Target;
import java.nio.file.Path;
import java.util.List;

/** Most of a report's time goes to loading classes, so the costly libraries stay off its path. */
class StartUpIT {
  @JvmTest(once = true)
  void theDefaultReportLoadsNeitherPicoclisModelNorJackson(Target target) {
    Path log = Stage.directory().resolve("classes.log");
    Jpages.run(
            List.of("env", "JPAGES_JAVA_OPTIONS=-Xlog:class+load:file=" + log),
            "report",
            target.id())
        .succeeded();
    assertThat(Proc.read(log).lines())
        .anyMatch(line -> line.contains(".ReportTable "))
        .noneMatch(
            line -> line.matches(".* (picocli.CommandLine.Model|com.fasterxml|io.prometheus).*"));
  }
}
