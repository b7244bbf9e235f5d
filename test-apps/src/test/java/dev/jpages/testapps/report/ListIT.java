package dev.jpages.testapps.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.jpages.testapps.harness.Child;
import dev.jpages.testapps.harness.Jdk;
import dev.jpages.testapps.harness.Jpages;
import dev.jpages.testapps.harness.JsonReport;
import dev.jpages.testapps.harness.JvmTest;
import dev.jpages.testapps.harness.Namespaces;
import dev.jpages.testapps.harness.Needs;
import dev.jpages.testapps.harness.Proc;
import dev.jpages.testapps.harness.Run;
import dev.jpages.testapps.harness.Stage;
import dev.jpages.testapps.harness.Target;
import dev.jpages.testapps.harness.Users;
import dev.jpages.testapps.targets.Idle;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** {@code list}, and targets by name. Other JVMs may be running on this machine. */
class ListIT {
  /** Starts a JVM whose jar has this name. */
  private static Target named(String jarName, String... flags) throws IOException {
    Path jar =
        Files.copy(Stage.HOME.resolve("apps/test-apps.jar"), Stage.directory().resolve("app.jar"));
    Run.of(
            Jdk.current().tool("jar"),
            "--update",
            "--file",
            jar.toString(),
            "--main-class",
            Idle.class.getName())
        .succeeded();
    // Through the shell: Java cannot name such a file in every locale.
    String script =
        "name=$(printf \"$1\"); shift; mv app.jar \"$name\"; exec \"$@\" -jar \"$name\" 8"
            + " --password=hunter2";
    List<String> command =
        new ArrayList<>(
            List.of(
                "sh",
                "-c",
                script,
                "sh",
                jarName,
                Jdk.current().tool("java"),
                "-Dsecret=hunter2",
                "-XX:+UseSerialGC",
                "-Xmx64m"));
    command.addAll(List.of(flags));
    return new Target(new ProcessBuilder(command).directory(jar.getParent().toFile()));
  }

  @Test
  void listsWithoutAttachingAndFindsATargetByAPartOfItsName() throws IOException {
    Needs.outsideAccess();
    String stem = "shop" + System.nanoTime();
    try (Target orders = named(stem + " orders.jar");
        Target billing = named(stem + "-billing.jar")) {
      assertThat(Jpages.run("list").succeeded().out())
          .containsPattern(
              orders.id()
                  + " .*"
                  + Runtime.version().feature()
                  + "\\S* +Serial +[\\d.]+ MiB +\\S+% +"
                  + stem
                  + " orders.jar");
      assertThat(Jpages.run("list", "--format", "json").json().path("jvms").findValuesAsText("pid"))
          .contains(orders.id(), billing.id());
      assertThat(Proc.threadNames(orders.pid())).doesNotContain("Attach Listener");

      Run found = Jpages.run("report", stem + "-BILL", "--format", "json");
      assertThat(found.report().text("/jvm/pid")).isEqualTo(billing.id());
      assertThat(found.out()).doesNotContain("hunter2");
      assertThat(Jpages.run("report", stem).exited(2).err())
          .contains("matches 2 JVMs", orders.id() + "  " + stem + " orders.jar", billing.id());
      assertThat(Jpages.run("report", stem + "x").refusal(3)).contains("jpages list");
    }
  }

  /** A pipe without a writer stands for a file whose reader waits for the mapping lock. */
  @Test
  void aHungJvmIsNamedAndTheOthersAreMeasured() {
    try (Target hung = Target.idle();
        Target well = Target.idle()) {
      Path pipe = Stage.directory().resolve("pipe");
      List<String> hanging =
          Namespaces.after(
              "mkfifo " + pipe + "; mount --bind " + pipe + " /proc/" + hung.id() + "/cmdline");
      Map<Long, JsonNode> listed = new HashMap<>();
      for (JsonNode jvm : Jpages.run(hanging, "list", "--format", "json").json().path("jvms")) {
        listed.put(jvm.path("pid").asLong(), jvm);
      }
      assertThat(listed.get(hung.pid()).path("residentBytes").isNull()).isTrue();
      assertThat(listed.get(hung.pid()).at("/unknown/residentBytes").asText()).contains("hung");
      assertThat(listed.get(well.pid()).path("residentBytes").asLong()).isGreaterThan(32L << 20);
    }
  }

  @Test
  void aJvmWhoseHostProgramsFirstThreadHasEndedIsListedAndReported() {
    Needs.program("gcc");
    Needs.outsideAccess();
    Path home = Jdk.current().home();
    String host = Stage.directory().resolve("jvm-host").toString();
    Run.of(
            "gcc",
            "-pthread",
            "-I" + home.resolve("include"),
            "-I" + home.resolve("include/linux"),
            "-o",
            host,
            Stage.CHECKOUT.resolve("test-apps/src/main/c/jvm-host.c").toString())
        .succeeded();
    try (Target target =
        new Target(
            new ProcessBuilder(
                host,
                home.resolve("lib/server/libjvm.so").toString(),
                "-XX:+UseSerialGC",
                "-Xms64m",
                "-Xmx64m",
                "-XX:+AlwaysPreTouch"))) {
      Child.await("the first thread's end", () -> Proc.status(target.pid(), "State").contains("Z"));
      assertThat(Jpages.run("list").succeeded().out())
          .containsPattern("\\b" + target.id() + " .* Serial +64 MiB .*jvm-host");
      for (JsonReport report : List.of(target.report("--no-agent"), target.report())) {
        assertThat(report.text("/jvm/pid")).isEqualTo(target.id());
        assertThat(report.heap("residentBytes")).isEqualTo(64L << 20);
      }
      assertThat(target.isAlive()).isTrue();
      assertThat(target.out()).isEqualTo("ready\n");
    }
  }

  @Test
  void controlCharactersInANameAreEscaped() throws IOException {
    try (Target target = named("evil\\033[2J\\r\\a.jar")) {
      for (Run run : List.of(Jpages.run("list"), Jpages.run("report", target.id()))) {
        assertThat(run.succeeded().out())
            .contains("evil\\x1b[2J\\x0d\\x07.jar")
            .doesNotContain("\033", "\r", "\007");
      }
      assertThat(target.report().text("/jvm/main")).isEqualTo("evil\033[2J\r\007.jar");
    }
  }

  @JvmTest(once = true)
  void anotherUsersJvmIsListedWithUnknownFigures(Target target) {
    Run run = Jpages.run(Users.as(Users.ORDINARY_UID), "list").succeeded();
    assertThat(run.out())
        .containsPattern(target.id() + " +root +unknown +unknown +unknown +unknown +\\S*Idle");
    assertThat(run.err()).startsWith("jpages: ");
    assertThat(Jpages.run(Users.ordinary(), "list", "--format", "json").succeeded().out())
        .contains("belongs to user root; run: sudo jpages report " + target.id());
  }
}
