package dev.jpages.testapps.launched;

import static dev.jpages.testapps.launched.Commands.THP;
import static dev.jpages.testapps.launched.Commands.unwrapped;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jpages.testapps.harness.Cache;
import dev.jpages.testapps.harness.Jpages;
import dev.jpages.testapps.harness.Needs;
import dev.jpages.testapps.harness.Proc;
import dev.jpages.testapps.harness.Run;
import dev.jpages.testapps.harness.Stage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Runs the lines of docs/check.md on the projects in test-apps/recipes. */
class RecipesIT {
  private static final String MANUAL = Proc.read(Stage.CHECKOUT.resolve("docs/check.md"));
  private static final String MAVEN = "jpages check --min-huge 90% -- mvn test";
  private static final String DUMPS =
      "jpages check --min-huge 90% --all-jvms --max-age 30m --from target/jpages";
  private static final String GRADLE = "jpages check --min-huge 90% -- gradle test --rerun";
  // The tool's own heap is on huge pages, so that a check which judged it would pass.
  private static final String TOOL_FLAGS =
      "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -Xms256m -Xmx256m -XX:+AlwaysPreTouch " + THP;

  private final Path project = Stage.directory();
  private final Path gradle = Cache.directory().resolve("gradle");

  @BeforeEach
  void needsAHostThatGivesOnlyWhatIsAsked() {
    Needs.thpMode("madvise");
    Needs.outsideAccess();
    assertThat(MANUAL).contains(MAVEN, DUMPS, GRADLE);
  }

  private void copy(String recipe) {
    Path source = Stage.CHECKOUT.resolve("test-apps/recipes").resolve(recipe);
    Run.of("cp", "-r", source + "/.", project.toString()).succeeded();
  }

  private void edit(String name, String from, String to) throws IOException {
    Path file = project.resolve(name);
    assertThat(Proc.read(file)).contains(from);
    Files.writeString(file, Proc.read(file).replace(from, to));
  }

  private Run shell(String line) {
    ProcessBuilder builder = Jpages.command(List.of()).command("sh", "-c", line);
    String programs = Stage.LAUNCHER.getParent() + ":" + gradle.resolve("bin");
    builder.environment().merge("PATH", programs, (theirs, ours) -> ours + ":" + theirs);
    builder.environment().merge("MAVEN_OPTS", TOOL_FLAGS, (theirs, ours) -> theirs + " " + ours);
    builder.environment().put("GRADLE_OPTS", TOOL_FLAGS);
    builder.environment().put("GRADLE_USER_HOME", project.resolve("gradle-home").toString());
    return Run.of(builder.directory(project.toFile()), "");
  }

  /** The first fork loses the flag. */
  private void spoilOneFork() throws IOException {
    Files.writeString(project.resolve("fork1"), "-XX:-UseTransparentHugePages");
    Files.writeString(project.resolve("fork2"), "");
    edit("pom.xml", "</argLine>", " @fork${surefire.forkNumber}</argLine>");
  }

  /** Of each JVM in the list whose name has this in it, what it says about being judged. */
  private static List<String> verdicts(Run check, String name) {
    return check
        .out()
        .lines()
        .filter(row -> row.matches(" *\\d+  \\S*" + name + ".*"))
        .map(row -> row.replaceAll(".*  (yes: \\w+|not judged).*", "$1"))
        .toList();
  }

  @Test
  void surefireFailsIfOneOfItsForksDoes() throws IOException {
    Needs.program("mvn");
    copy("surefire");
    spoilOneFork();
    Run failing = shell(MAVEN).exited(1);
    assertThat(verdicts(failing, "surefire")).containsExactlyInAnyOrder("yes: PASS", "yes: FAIL");
    assertThat(verdicts(failing, "Launcher")).containsExactly("not judged");
  }

  @Test
  @Tag("slow")
  void surefirePassesIfAllOfItsForksDo() {
    Needs.program("mvn");
    copy("surefire");
    assertThat(verdicts(shell(MAVEN).exited(0), "surefire"))
        .containsExactly("yes: PASS", "yes: PASS");
  }

  @Test
  @Tag("slow")
  void mavenWithoutATestJvmIsNoPass() {
    Needs.program("mvn");
    copy("surefire");
    for (String option : List.of(" -DskipTests", " -DforkCount=0")) {
      assertThat(unwrapped(shell(MAVEN + option).exited(3).out())).contains("ran no test JVM");
    }
  }

  @Test
  @Tag("slow")
  void surefireWithDumpsFailsIfOneOfItsForksDoes() throws IOException {
    Needs.program("mvn");
    copy("surefire");
    String agent = " -javaagent:" + Stage.AGENT_JAR + "=out=${project.build.directory}/jpages";
    edit("pom.xml", "</argLine>", agent + "</argLine>");
    String recipe = "rm -rf target/jpages && mvn test && " + DUMPS;
    assertThat(MANUAL).contains("rm -rf target/jpages && mvn test &&");
    assertThat(verdicts(shell(recipe).exited(0), "surefire"))
        .containsExactly("yes: PASS", "yes: PASS");
    spoilOneFork();
    assertThat(verdicts(shell(recipe).exited(1), "surefire"))
        .containsExactlyInAnyOrder("yes: PASS", "yes: FAIL");
  }

  @Test
  @Tag("slow")
  void gradleJudgesTheWorkersOfItsDaemon() throws IOException {
    Needs.installed(
        Files.exists(gradle.resolve("bin/gradle")), "needs Gradle: run test-apps/fetch-gradle");
    copy("gradle");
    Files.writeString(project.resolve("gradle.properties"), "org.gradle.jvmargs=" + TOOL_FLAGS);
    try {
      shell("gradle testClasses").succeeded();
      assertThat(verdicts(shell(GRADLE).exited(0), "Worker"))
          .containsExactly("yes: PASS", "yes: PASS");
      Run upToDate = shell(GRADLE.replace(" --rerun", "")).exited(3);
      assertThat(unwrapped(upToDate.out())).contains("ran no test JVM");

      edit("build.gradle", ", '" + THP + "'", "");
      assertThat(verdicts(shell(GRADLE).exited(1), "Worker"))
          .containsExactly("yes: FAIL", "yes: FAIL");
      Run ownDaemon = shell(GRADLE + " --no-daemon -Dorg.gradle.jvmargs=-Xmx300m").exited(1);
      assertThat(verdicts(ownDaemon, "Worker")).containsExactly("yes: FAIL", "yes: FAIL");
      assertThat(verdicts(ownDaemon, "GradleDaemon")).containsExactly("not judged");
    } finally {
      shell("gradle --stop");
    }
  }
}
