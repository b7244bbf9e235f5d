package dev.jpages.testapps.pages;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonFactory;
import dev.jpages.testapps.harness.Jdk;
import dev.jpages.testapps.harness.Needs;
import dev.jpages.testapps.harness.Proc;
import dev.jpages.testapps.harness.Run;
import dev.jpages.testapps.harness.Stage;
import dev.jpages.testapps.harness.Users;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Follows docs/library.md: installs core, builds the example in a project of its own, and runs it.
 */
class LibraryExampleIT {
  private static final String MANUAL = Proc.read(Stage.CHECKOUT.resolve("docs/library.md"));
  private static final String POM =
      """
      <project>
        <modelVersion>4.0.0</modelVersion>
        <groupId>example</groupId><artifactId>example</artifactId><version>1</version>
        <properties><maven.compiler.release>17</maven.compiler.release></properties>
        <dependencies>%s</dependencies>
        <build><plugins>%s</plugins></build>
      </project>
      """;

  private static Path jar;

  @BeforeAll
  static void installAndBuild() throws Exception {
    Needs.program("mvn");
    Path work = Stage.directory();
    Path repository = repositoryWithoutJpages(work.resolve("repository"));
    Path checkout = Files.createDirectory(work.resolve("checkout"));
    Run.of(
            "sh",
            "-c",
            "cd \"$0\" && cp -r --parents pom.xml */pom.xml core/src/main \"$1\"",
            Stage.CHECKOUT.toString(),
            checkout.toString())
        .succeeded();
    maven(checkout, repository, between(MANUAL, "`mvn ", "`"));

    Path project = work.resolve("example");
    Files.writeString(
        Files.createDirectories(project.resolve("src/main/java")).resolve("Example.java"),
        between(MANUAL, "```java\n", "```"));
    // The plugin versions of this build, which are downloaded already.
    String ownPom = Proc.read(checkout.resolve("pom.xml"));
    String plugins =
        Stream.of("compiler", "jar", "shade")
            .map(name -> "<artifactId>maven-" + name + "-plugin</artifactId>")
            .map(id -> "<plugin>" + id + between(ownPom, id, "</version>") + "</version></plugin>")
            .collect(Collectors.joining());
    Files.writeString(
        project.resolve("pom.xml"), POM.formatted(between(MANUAL, "```xml\n", "```"), plugins));
    maven(project, repository, "compiler:compile jar:jar shade:shade");
    jar = project.resolve("target/example-1.jar");
    Run.of("chmod", "-R", "a+rX", project.toString()).succeeded();
  }

  @ParameterizedTest
  @ValueSource(ints = {17, 25})
  void runsWithNoFlagAndNoWarning(int jdk) {
    for (List<String> user : List.of(List.<String>of(), Users.ordinary())) {
      List<String> command = new ArrayList<>(user);
      command.addAll(List.of(Jdk.of(jdk).tool("java"), "-cp", jar.toString(), "Example"));
      Run run = Run.of(command).succeeded();
      assertThat(run.err()).isEmpty();
      assertThat(run.out())
          .hasLineCount(5)
          .startsWith("resident: 67108864 bytes\nswapped: 0 pages\n")
          .contains("[PRESENT, EXCLUSIVE")
          .containsPattern("huge pages: [01]\\.\\d");
    }
  }

  /**
   * Links to all of the developer's local repository but jpages, so that nothing is installed
   * there.
   */
  private static Path repositoryWithoutJpages(Path links) throws Exception {
    String jackson =
        Path.of(JsonFactory.class.getProtectionDomain().getCodeSource().getLocation().toURI())
            .toString();
    Path real = Path.of(jackson.substring(0, jackson.lastIndexOf("/com/fasterxml/")));
    Files.createDirectory(links);
    for (String name : Proc.list(real)) {
      if (!name.equals("dev")) {
        Files.createSymbolicLink(links.resolve(name), real.resolve(name));
      }
    }
    return links;
  }

  private static void maven(Path directory, Path repository, String arguments) {
    List<String> command =
        new ArrayList<>(List.of("mvn", "-B", "-q", "-Dmaven.repo.local=" + repository));
    command.addAll(List.of(arguments.split(" ", 0)));
    ProcessBuilder builder = new ProcessBuilder(command).directory(directory.toFile());
    builder
        .environment()
        .merge("MAVEN_OPTS", "-XX:TieredStopAtLevel=1", (theirs, ours) -> theirs + " " + ours);
    Run.of(builder, "").succeeded();
  }

  private static String between(String text, String open, String close) {
    int start = text.indexOf(open) + open.length();
    return text.substring(start, text.indexOf(close, start));
  }
}
