package dev.jpages.testapps.pages;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.jpages.testapps.guest.Guest;
import dev.jpages.testapps.guest.GuestProcess;
import dev.jpages.testapps.guest.User;
import dev.jpages.testapps.harness.Child;
import dev.jpages.testapps.harness.Jdk;
import dev.jpages.testapps.harness.Json;
import dev.jpages.testapps.harness.Run;
import dev.jpages.testapps.harness.Stage;
import dev.jpages.testapps.harness.Users;
import dev.jpages.testapps.mappings.MappingBuilder;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.UnaryOperator;

/** A running {@link MappingBuilder}, on this machine or in a guest. */
final class Builder implements AutoCloseable {
  static final long GIB = 1L << 30;
  private static final Map<String, Long> ADVICE =
      Map.of(
          "MERGEABLE",
          12L,
          "HUGEPAGE",
          14L,
          "NOHUGEPAGE",
          15L,
          "PAGEOUT",
          21L,
          "GUARD_INSTALL",
          102L);

  final String pid;
  private final UnaryOperator<String> ask;
  private final Runnable stop;

  private Builder(long pid, UnaryOperator<String> ask, Runnable stop) {
    this.pid = Long.toString(pid);
    this.ask = ask;
    this.stop = stop;
  }

  /** Starts one after a prefix such as {@link Users#ordinary}. */
  static Builder onHost(List<String> prefix, String... flags) {
    assumeTrue(Run.of("getconf", "PAGESIZE").out().strip().equals("4096"), "needs 4 KiB pages");
    List<String> command = new ArrayList<>(prefix);
    List<String> allFlags = new ArrayList<>(List.of(flags));
    allFlags.addAll(List.of("-XX:-UsePerfData", "-Djna.tmpdir=" + Stage.directory()));
    command.addAll(Jdk.current().command(allFlags, MappingBuilder.class));
    Child child = new Child(new ProcessBuilder(command));
    return new Builder(
        child.pid(),
        line -> {
          int earlier = child.linesAfter("=").size();
          child.send(line);
          Child.await(
              "an answer to " + line,
              () -> !child.isAlive() || child.linesAfter("=").size() > earlier);
          assertThat(child.isAlive()).as(child.err()).isTrue();
          return child.linesAfter("=").get(earlier);
        },
        child::close);
  }

  /** On one CPU, because MADV_PAGEOUT misses the pages that wait in another CPU's batch. */
  static Builder inGuest(Guest guest, User user) {
    GuestProcess process =
        guest.start(
            user,
            "taskset 1 java -XX:TieredStopAtLevel=1 -Xmx64m -cp "
                + Guest.CLASS_PATH
                + " "
                + MappingBuilder.class.getName());
    return new Builder(
        process.pid(), line -> process.ask(line).substring("= ".length()), process::close);
  }

  /** Inaccessible address space that starts on a GiB boundary. */
  long reserve(long size) {
    return (Long.parseLong(run("reserve 0 " + (size + 2 * GIB) + " 0")) + GIB) & -GIB;
  }

  /** Runs steps such as "private 0 8m; write 0 8m 4k", whose addresses count from the base. */
  void build(long base, String steps) {
    StringJoiner line = new StringJoiner(";");
    for (String step : steps.split("; ", 0)) {
      String[] words = (step + " 0 0 0").split(" ", 0);
      line.add(
          words[0]
              + " "
              + (base + number(words[1]))
              + " "
              + number(words[2])
              + " "
              + number(words[3]));
    }
    run(line.toString());
  }

  /** The library's answer, from inside the builder. */
  JsonNode look(long start, long length) {
    return Json.parse(ask.apply("look " + start + " " + length + " 0"));
  }

  private String run(String line) {
    String results = ask.apply(line);
    assertThat(results).as("the results, or negative errnos, of %s", line).doesNotContain("-");
    return results;
  }

  /** Such as "12", "4k" or "HUGEPAGE". */
  static long number(String text) {
    int power = "kmgt".indexOf(text.charAt(text.length() - 1)) + 1;
    return ADVICE.containsKey(text)
        ? ADVICE.get(text)
        : Long.parseLong(text.replaceAll("[kmgt]", "")) << (10 * power);
  }

  static String range(long start, long length) {
    return Long.toHexString(start) + "-" + Long.toHexString(start + length);
  }

  @Override
  public void close() {
    stop.run();
  }
}
