package dev.jpages.testapps.packages;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.jpages.testapps.harness.Jdk;
import dev.jpages.testapps.harness.JsonReport;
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
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * Each way to install, outside the checkout, in the hands of an ordinary user with a bare
 * environment.
 */
class InstallIT {
  private final Path home = Stage.directory();

  private Run run(List<String> prefix, List<String> jpages, String... arguments) {
    List<String> command = new ArrayList<>(prefix);
    command.addAll(
        List.of(
            "env",
            "-i",
            "HOME=" + home,
            "MAVEN_OPTS=-Duser.home=" + home + " -XX:TieredStopAtLevel=1",
            "PATH=" + Jdk.current().home().resolve("bin") + ":" + System.getenv("PATH")));
    command.addAll(jpages);
    command.addAll(List.of(arguments));
    return Run.of(new ProcessBuilder(command).directory(home.toFile()), "").succeeded();
  }

  private void assertWorks(List<String> prefix, String... jpages) {
    assertThat(run(prefix, List.of(jpages), "demo").out())
        .containsSubsequence("Heap: ", "on huge pages", "Heap: ", "on huge pages");
    try (Target target =
        Target.start(Users.ordinary(), Jdk.current(), List.of(), Idle.class, "32")) {
      JsonReport report =
          run(prefix, List.of(jpages), "report", target.id(), "--format", "json").report();
      assertThat(report.text("/source/layout")).isEqualTo("agent");
      assertThat(report.heap("residentBytes")).isGreaterThan(32 << 20);
    }
  }

  @Test
  void fromTheArchiveThroughASymlink() throws IOException {
    assertWorks(
        Users.ordinary(),
        Files.createSymbolicLink(
                home.resolve("jpages"), home.relativize(Built.unpacked().resolve("bin/jpages")))
            .toString());
  }

  @Test
  void fromTheBundleThroughASymlink() throws IOException {
    Path launcher = Built.unpacked(Built.bundle()).resolve("bin/jpages");
    assertWorks(
        Users.ordinary(), Files.createSymbolicLink(home.resolve("jpages"), launcher).toString());
  }

  @Test
  void fromTheBareJar() throws IOException {
    assertWorks(
        Users.ordinary(),
        "java",
        "-jar",
        Files.copy(Stage.CLI_JAR, home.resolve("jpages.jar")).toString());
  }

  @Test
  void fromTheDebWhichThenLeavesNothing() throws IOException {
    assertInstallsWorksAndLeaves(Built.deb());
  }

  @Test
  void fromTheDebWithARuntimeWhichNeedsNoJava() throws IOException {
    Needs.program("dpkg");
    assertThat(Run.of("dpkg", "--field", Built.bundledDeb().toString(), "Depends").out())
        .isEqualTo("libc6 (>= 2.17)\n");
    // With AOTMode=on the runtime stops if it cannot use its cache.
    assertInstallsWorksAndLeaves(Built.bundledDeb(), "JPAGES_JAVA_OPTIONS=-XX:AOTMode=on");
  }

  private void assertInstallsWorksAndLeaves(Path deb, String... environment) throws IOException {
    Needs.program("dpkg");
    // A root of its own, so that this machine's packages stay as they are. It has no Java package.
    Path root = Stage.directory();
    Files.createFile(Files.createDirectories(root.resolve("var/lib/dpkg")).resolve("status"));
    List<String> dpkg =
        List.of(
            "sh",
            "-c",
            "PATH=$PATH:/usr/sbin:/sbin exec dpkg \"$@\"",
            "sh",
            "--root=" + root,
            "--log=/dev/null",
            "--force-depends,not-root,script-chrootless");
    run(List.of(), dpkg, "--install", deb.toString());
    assertWorks(
        Users.ordinary(),
        Stream.concat(Stream.of(environment), Stream.of(root + "/usr/bin/jpages"))
            .toArray(String[]::new));
    assertThat(
            Stream.of(
                "lib/jpages/lib/jpages-agent.jar",
                "lib/systemd/system/jpages.service",
                "share/man/man1/jpages.1.gz",
                "share/bash-completion/completions/jpages",
                "share/doc/jpages/copyright"))
        .allMatch(file -> Files.exists(root.resolve("usr").resolve(file)));
    run(List.of(), dpkg, "--purge", "jpages");
    assertThat(root.resolve("usr")).doesNotExist();
  }

  @Test
  void underSudoItLeavesNoFileOfRootsInTheUsersHome() throws IOException {
    Needs.root();
    Run.of("chown", Integer.toString(Users.ORDINARY_UID), home.toString()).succeeded();
    try (Target target =
        Target.start(Users.ordinary(), Jdk.current(), List.of(), Idle.class, "8")) {
      // What sudo sets where it keeps HOME.
      List<String> sudo =
          List.of(
              "SUDO_USER=nobody",
              "SUDO_UID=" + Users.ORDINARY_UID,
              Built.unpacked().resolve("bin/jpages").toString());
      assertThat(run(List.of(), sudo, "report", target.id()).out()).startsWith("Heap: ");
      assertThat(Proc.list(home)).isEmpty();
    }
  }

  @Test
  @Tag("slow")
  void fromAGitClone() throws Exception {
    Needs.program("git");
    Needs.program("mvn");
    assumeTrue(Files.exists(Stage.CHECKOUT.resolve(".git")), "needs a git checkout");
    Path origin = home.resolve("origin.git");
    Run.of(
            "git",
            "clone",
            "-q",
            "--bare",
            "--no-local",
            Stage.CHECKOUT.toString(),
            origin.toString())
        .succeeded();

    // This build's own Maven repository stands in for Central, so nothing is downloaded.
    Path jna =
        Path.of(
            com.sun.jna.Native.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    Path repository = jna.resolve("../../../../../../..").normalize();
    if (Users.isRoot()) {
      // Root's own is closed to other users.
      Path copy = home.resolve("central");
      Run.of("cp", "-r", repository.toString(), copy.toString()).succeeded();
      Run.of("chown", "-R", Integer.toString(Users.ORDINARY_UID), home.toString()).succeeded();
      repository = copy;
    }
    List<String> prefix = Users.ordinary();
    run(prefix, List.of("mkdir", ".m2"));
    Files.writeString(
        home.resolve(".m2/settings.xml"),
        "<settings><mirrors><mirror><id>here</id><mirrorOf>*</mirrorOf><url>"
            + repository.toUri()
            + "</url></mirror></mirrors></settings>");

    run(prefix, List.of("git", "clone", "-q", origin.toUri().toString(), "my clone"));
    assertWorks(prefix, "my clone/bin/jpages");
    assertThat(run(prefix, List.of("git", "-C", "my clone", "status", "--porcelain")).out())
        .isEmpty();
  }
}
