package dev.jpages.testapps.serve;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jpages.testapps.harness.Child;
import dev.jpages.testapps.harness.Jdk;
import dev.jpages.testapps.harness.Proc;
import dev.jpages.testapps.targets.Idle;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** JVMs are killed and replaced in waves, under a steady stream of scrapes. */
class ChurnIT {
  private static final int WARM_UP_WAVES = 4;

  private final Deque<Child> living = new ArrayDeque<>();
  private final List<Child> dead = new ArrayList<>();

  @AfterEach
  void endJvms() {
    living.forEach(Child::close);
  }

  @Test
  void amongAFewJvms() {
    assertEveryScrapeSucceedsAndNothingPilesUp(6, 3, 7);
  }

  @Test
  @Tag("slow")
  void amongAHundredJvms() {
    assertEveryScrapeSucceedsAndNothingPilesUp(100, 10, 12);
  }

  private void assertEveryScrapeSucceedsAndNothingPilesUp(
      int jvms, int replacedInAWave, int waves) {
    try (Exporter exporter = Exporter.start(List.of(), "--cache", "100ms")) {
      AtomicBoolean done = new AtomicBoolean();
      CompletableFuture<Integer> scrapes =
          CompletableFuture.supplyAsync(
              () -> {
                int count = 0;
                for (; count < 5000 && !done.get(); count++) {
                  exporter.scrapeUntil("an answer", scrape -> true);
                }
                return count;
              });
      List<Long> memory = new ArrayList<>();
      List<Long> descriptors = new ArrayList<>();
      try {
        for (int wave = 0; wave < waves; wave++) {
          replace(replacedInAWave, jvms);
          exporter.scrapeUntil(
              "the living and no dead",
              scrape ->
                  living.stream().allMatch(scrape::measures)
                      && dead.stream().allMatch(jvm -> scrape.up(jvm).isEmpty()));
          Child.await(
              "the descriptors of the dead to close",
              () ->
                  Proc.openFiles(exporter.pid()).stream()
                      .noneMatch(
                          file ->
                              dead.stream()
                                  .anyMatch(jvm -> file.startsWith("/proc/" + jvm.pid() + "/"))));
          descriptors.add(descriptorsOfNoJvm(Proc.openFiles(exporter.pid())));
          memory.add(Long.parseLong(Proc.status(exporter.pid(), "VmRSS").split(" ", 2)[0]) / 1024);
        }
      } finally {
        done.set(true);
      }
      System.out.printf(
          "serve: %d scrapes, %d JVMs; by wave, RSS in MiB %s, other descriptors %s%n",
          scrapes.join(), living.size() + dead.size(), memory, descriptors);
      assertThat(descriptors).allMatch(count -> count < 32);
      // The slack is the young generation, which may not have been touched yet, and compiled code.
      assertThat(memory.get(waves - 1))
          .isLessThan(Collections.max(memory.subList(0, WARM_UP_WAVES)) + 20);
      assertThat(exporter.err()).doesNotContain("Exception", "internal error");
    }
  }

  /**
   * For each JVM on the host, of which not all are this test's, it holds mem and pagemap. It may
   * also hold the class archive and libjvm.so once, to read pages that the JVM has not touched.
   */
  private static long descriptorsOfNoJvm(List<String> files) {
    long jvms = files.stream().filter(file -> file.endsWith("/mem")).distinct().count();
    long rest = files.size();
    for (String kind : List.of("/mem", "/pagemap", ".jsa", "/libjvm.so")) {
      rest -= Math.min(jvms, files.stream().filter(file -> file.endsWith(kind)).count());
    }
    return rest;
  }

  private void replace(int count, int total) {
    for (int i = 0; i < count && !living.isEmpty(); i++) {
      dead.add(living.getFirst());
      living.removeFirst().close();
    }
    while (living.size() < total) {
      living.add(
          new Child(
              new ProcessBuilder(
                  Jdk.current()
                      .command(
                          List.of("-Xmx32m", "-XX:+UseSerialGC", "-XX:-UsePerfData", "-Xint"),
                          Idle.class,
                          "1"))));
    }
  }
}
