package dev.jpages.testapps.report;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jpages.testapps.harness.Jpages;
import dev.jpages.testapps.harness.Needs;
import dev.jpages.testapps.harness.Proc;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** {@code demo}. */
class DemoIT {
  @Test
  void showsOneHeapOnHugePagesAndOneNotAndCleansUp() {
    Needs.thpMode("madvise", "always");
    String out = Jpages.run("demo").succeeded().out();
    assertThat(out)
        .containsPattern(
            "(?s)Heap: (9\\d|100)% on huge pages.*by the agent.*Heap: 0% on huge pages.*by the"
                + " agent.*without it, 0%");
    assertThat(
            Pattern.compile("pid (\\d+)")
                .matcher(out)
                .results()
                .map(pid -> Long.parseLong(pid.group(1))))
        .hasSize(2)
        .allSatisfy(
            pid -> {
              assertThat(ProcessHandle.of(pid)).isEmpty();
              assertThat(Proc.list(Path.of("/tmp")))
                  .noneMatch(
                      name ->
                          name.equals(".java_pid" + pid)
                              || name.startsWith(".jpages-" + pid + "-"));
            });
  }
}
