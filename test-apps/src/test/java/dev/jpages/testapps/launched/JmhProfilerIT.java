package dev.jpages.testapps.launched;

import static dev.jpages.testapps.launched.Commands.THP;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jpages.testapps.harness.Jdk;
import dev.jpages.testapps.harness.Needs;
import dev.jpages.testapps.harness.Run;
import dev.jpages.testapps.harness.Stage;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import joptsimple.OptionParser;
import org.apache.commons.math3.distribution.TDistribution;
import org.junit.jupiter.api.Test;
import org.openjdk.jmh.Main;
import org.openjdk.jmh.generators.BenchmarkProcessor;

/** Builds a JMH benchmark, and runs it with the profiler. */
class JmhProfilerIT {
  private static final String BENCHMARK =
      """
      package example;

      import org.openjdk.jmh.annotations.*;

      public class Allocate {
        @Benchmark
        public Object small() {
          return new long[100];
        }

        @Benchmark
        @Fork(jvmArgsAppend = "%s")
        public Object thp() {
          return new long[100];
        }
      }
      """
          .formatted(THP);
  private static final String OPTIONS =
      "-f 1 -wi 0 -i 2 -r 100ms -prof dev.jpages.jmh.HugePagesProfiler -jvmArgs";
  private static final String FLAGS = "-XX:+UseG1GC -Xms128m -Xmx128m -XX:+AlwaysPreTouch";

  private static String classPath(Path classes) throws URISyntaxException {
    StringJoiner path = new StringJoiner(":").add(classes.toString()).add(Stage.CLASS_PATH);
    for (Class<?> inside :
        List.of(Main.class, BenchmarkProcessor.class, OptionParser.class, TDistribution.class)) {
      path.add(Path.of(inside.getProtectionDomain().getCodeSource().getLocation().toURI()) + "");
    }
    return path.toString();
  }

  /** From the table at the end, in which JMH prints a zero as "≈ 0". */
  private static double score(String output, String row) {
    Matcher line =
        Pattern.compile("Allocate\\." + row + " +thrpt +2 +(?:\\S )?([\\d.]+)").matcher(output);
    assertThat(line.find()).as("a row %s in %s", row, output).isTrue();
    return Double.parseDouble(line.group(1));
  }

  @Test
  void eachResultGetsTheHeapsShareAndSize() throws IOException, URISyntaxException {
    Needs.thpMode("madvise");
    Path work = Stage.directory();
    Path source = Files.writeString(work.resolve("Allocate.java"), BENCHMARK);
    String path = classPath(work);
    Jdk jdk = Jdk.current();
    Run.of(
            jdk.tool("javac"),
            "-J-XX:TieredStopAtLevel=1",
            "-cp",
            path,
            "-d",
            work + "",
            "-processor",
            BenchmarkProcessor.class.getName(),
            source + "")
        .succeeded();
    ProcessBuilder jmh =
        new ProcessBuilder(
            jdk.tool("java"),
            "-Djmh.ignoreLock=true",
            "-Dfile.encoding=UTF-8",
            "-Duser.language=en",
            "-cp",
            path,
            Main.class.getName());
    jmh.command().addAll(List.of(OPTIONS.split(" ")));
    jmh.command().add(FLAGS);
    jmh.environment().put("LC_ALL", "C.UTF-8");
    String out = Run.of(jmh, "").succeeded().out();
    assertThat(score(out, "small:jpages.heap.huge")).isLessThan(1);
    assertThat(score(out, "thp:jpages.heap.huge")).isGreaterThan(90);
    assertThat(score(out, "small:jpages.heap.resident")).isBetween(127.0, 129.0);
    assertThat(score(out, "thp:jpages.heap.resident")).isBetween(127.0, 129.0);
  }
}
