package dev.jpages.testapps.attach;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jpages.testapps.harness.Child;
import dev.jpages.testapps.harness.Jpages;
import dev.jpages.testapps.harness.JsonReport;
import dev.jpages.testapps.harness.JvmTest;
import dev.jpages.testapps.harness.Needs;
import dev.jpages.testapps.harness.Proc;
import dev.jpages.testapps.harness.Stage;
import dev.jpages.testapps.harness.Target;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Processes that are no HotSpot JVM get no signal: SIGQUIT would kill them. */
class NotAJvmIT {
  @Test
  void aProcessThatIsNoJvmLives() {
    try (Child cat = new Child(new ProcessBuilder("cat"))) {
      assertThat(Jpages.run("report", Long.toString(cat.pid())).refusal(3))
          .contains("(cat) is not a JVM");
      cat.send("alive");
      cat.awaitLine("alive");
    }
  }

  @Test
  void aZombieHasExited() {
    try (Child parent =
        new Child(new ProcessBuilder("sh", "-c", "sleep 0.2 & echo child $!; exec cat"))) {
      String pid = parent.awaitLine("child");
      Child.await("the zombie", () -> Proc.status(Long.parseLong(pid), "State").startsWith("Z"));
      assertThat(Jpages.run("report", pid).refusal(3)).contains("has exited");
    }
  }

  @JvmTest(once = true)
  void aThreadIdNamesItsProcess(Target target) {
    String thread =
        Proc.list(target.pid(), "task").stream()
            .filter(id -> !id.equals(target.id()))
            .findFirst()
            .orElseThrow();
    assertThat(Jpages.run("report", thread).refusal(3))
        .contains("is a thread of process " + target.id());
    target.assertUnharmed();
  }

  /**
   * Stand-ins with the marks by which the real ones are known: OpenJ9's library, and a native
   * image's heap section.
   */
  @ParameterizedTest
  @CsvSource({"OpenJ9, .data, '-Wl,--no-as-needed ./libj9vm29.so'", "native image, .svm_heap, ''"})
  void anotherKindOfJvmIsNamedAndItsTotalsPrint(String kind, String section, String link)
      throws IOException {
    Needs.program("gcc");
    Path directory = Stage.directory();
    Files.writeString(
        directory.resolve("main.c"),
        """
        #include <stdio.h>
        __attribute__((section("%s"))) int heap = 1;
        int main(void) { puts("ready"); do fflush(stdout); while (getchar() == 'x' && getchar() && puts("pong")); }
        """
            .formatted(section));
    String script =
        "gcc -shared -o libj9vm29.so -x c /dev/null && gcc -o vm main.c " + link + " && exec ./vm";
    try (Target target =
        new Target(new ProcessBuilder("sh", "-c", script).directory(directory.toFile()))) {
      JsonReport report = target.report();
      assertThat(report.text("/jvm/vm")).isEqualTo(kind);
      assertThat(report.heap().get("residentBytes").isNull()).isTrue();
      assertThat(report.json().at("/total/residentBytes").asLong())
          .isEqualTo(Proc.smaps(target.pid()).stream().mapToLong(Proc.Vma::resident).sum());
      assertThat(Jpages.run("report", target.id()).succeeded().out())
          .startsWith("Heap: unknown")
          .contains("this is " + kind);
      target.ask("x");
    }
  }
}
