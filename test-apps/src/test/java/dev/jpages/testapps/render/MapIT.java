package dev.jpages.testapps.render;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.jpages.testapps.harness.Jpages;
import dev.jpages.testapps.harness.JvmTest;
import dev.jpages.testapps.harness.Needs;
import dev.jpages.testapps.harness.Proc;
import dev.jpages.testapps.harness.Stage;
import dev.jpages.testapps.harness.Target;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** {@code report --map} on a real JVM, in a pipe and on a terminal. */
class MapIT {
  @JvmTest(
      once = true,
      flags = {"-XX:+UseSerialGC", "-Xms256m", "-XX:+AlwaysPreTouch"},
      variants = {"-XX:+UseTransparentHugePages", "-XX:-UseTransparentHugePages"})
  void hasAHugeCellForEachHugePageInSmaps(Target target) {
    Needs.pagemapScan();
    Needs.thpMode("madvise");
    JsonNode range = target.report().heap().at("/ranges/0");
    long start = Long.decode(range.path("start").asText());
    long before = hugePages(target, start);
    String text = Jpages.run("report", target.id(), "--map").succeeded().out();
    String heap = text.substring(text.indexOf("heap, 2.0 MiB a cell")).split("\n\n", 2)[0];
    long huge = heap.chars().filter(c -> c == '█').count();
    // khugepaged may add some in between.
    assertThat(huge).isBetween(before, hugePages(target, start));
    assertThat(heap.chars().filter(c -> c == '░').count()).isEqualTo(128 - huge);
    assertThat(text).doesNotContain("\033");
  }

  private static long hugePages(Target target, long start) {
    return Proc.smaps(target.pid()).stream()
            .filter(vma -> vma.start() >= start && vma.start() < start + (256 << 20))
            .mapToLong(Proc.Vma::huge)
            .sum()
        >> 21;
  }

  @JvmTest(once = true)
  void fitsATerminalAndRespectsItsEnvironment(Target target) throws IOException {
    Needs.program("script");
    Path saved =
        Files.writeString(
            Stage.directory().resolve("report.json"), target.report().json().toString());
    assertThat(mapOnTerminal(saved, "")).contains("\033[", "█");
    assertThat(mapOnTerminal(saved, "NO_COLOR=1 LC_ALL=C").lines())
        .anyMatch(line -> line.contains("0x"))
        .allMatch(line -> line.matches("[ -~]{0,50}"));
  }

  private static String mapOnTerminal(Path saved, String environment) {
    String text =
        Jpages.run(
                List.of(
                    "sh",
                    "-c",
                    "exec script -qec \"stty cols 50; TERM=xterm NO_COLOR= "
                        + environment
                        + " $0 $*\" /dev/null"),
                "report",
                "--map",
                "--from",
                saved.toString())
            .succeeded()
            .out();
    return text.substring(text.lastIndexOf('\n', text.indexOf("mid-size")));
  }
}
