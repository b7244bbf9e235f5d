package dev.jpages.testapps.attach;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jpages.testapps.harness.Child;
import dev.jpages.testapps.harness.Jdk;
import dev.jpages.testapps.harness.Jpages;
import dev.jpages.testapps.harness.JsonReport;
import dev.jpages.testapps.harness.JvmTest;
import dev.jpages.testapps.harness.Proc;
import dev.jpages.testapps.harness.Run;
import dev.jpages.testapps.harness.Target;
import dev.jpages.testapps.programs.Churn;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;

/** A busy target under many reports. */
class EnduranceIT {

  @JvmTest(
      once = true,
      main = Churn.class,
      flags = {
        "-XX:+UseG1GC",
        "-XX:-UseDynamicNumberOfGCThreads",
        "-XX:-UseDynamicNumberOfCompilerThreads"
      })
  void survivesReportsSomeAtOnceAndSomeKilled(Target target) throws InterruptedException {
    endure(target, 24);
  }

  @Tag("slow")
  @JvmTest(
      from = 17,
      main = Churn.class,
      flags = {
        "-XX:+UseG1GC",
        "-XX:-UseDynamicNumberOfGCThreads",
        "-XX:-UseDynamicNumberOfCompilerThreads"
      })
  void survivesTwoHundredOfThem(Target target) throws InterruptedException {
    endure(target, 200);
  }

  private static void endure(Target target, int count) throws InterruptedException {
    // At the lowest priority it still runs without pause, but leaves the cores to the reports.
    Proc.list(target.pid(), "task").stream()
        .filter(task -> isChurn(target, task))
        .forEach(task -> Run.of("renice", "19", task));
    target.report("--sampler", "agent");
    Child.await(
        "the agent's thread to end",
        () -> !Proc.threadNames(target.pid()).contains("jpages-attach"));
    List<String> threads = steadyThreads(target);
    int descriptors = Proc.openFiles(target.pid()).size();
    long classes = 0;
    Random random = new Random(3);
    for (int done = 0; done < count; done += 4) {
      List<Child> reports =
          Stream.of("agent", "cli", "auto", "auto")
              .map(
                  sampler ->
                      Jpages.start(
                          "report",
                          target.id(),
                          "--format",
                          "json",
                          "--sampler",
                          sampler,
                          "--timeout",
                          "2m"))
              .toList();
      Child.await(
          "an attach",
          () -> !target.leftovers().isEmpty() || reports.stream().noneMatch(Child::isAlive));
      Thread.sleep(random.nextInt(40));
      Child killed = reports.get(random.nextInt(reports.size()));
      killed.close();
      for (Child report : reports.stream().filter(report -> !report.equals(killed)).toList()) {
        try (report) {
          JsonReport result = report.awaitEnd().report();
          assertThat(result.text("/source/layout")).as(result.notes()).isEqualTo("agent");
          assertThat(result.figure("direct-buffers", "count")).isPositive();
        }
      }
      target.report("--agent");
      // By now every path has run, and JDK 17 has made its classes for frequent reflective calls.
      if (done == count / 2) {
        classes = loadedClasses(target);
      }
    }
    Child.await(
        "the threads and descriptors of the start",
        () ->
            steadyThreads(target).equals(threads)
                && Proc.openFiles(target.pid()).size() == descriptors);
    assertThat(loadedClasses(target)).isLessThan(classes + 20);
    target.assertUnharmed();
  }

  private static boolean isChurn(Target target, String task) {
    try {
      return Proc.read(target.pid(), "task/" + task + "/comm").startsWith("churn");
    } catch (UncheckedIOException ended) {
      return false;
    }
  }

  private static List<String> steadyThreads(Target target) {
    return Proc.threadNames(target.pid()).stream()
        .filter(name -> !name.equals("churn"))
        .sorted()
        .toList();
  }

  private static long loadedClasses(Target target) {
    return Long.parseLong(
        Run.of(Jdk.current().tool("jstat"), "-class", target.id())
            .succeeded()
            .out()
            .lines()
            .toList()
            .get(1)
            .strip()
            .split(" ", 2)[0]);
  }
}
