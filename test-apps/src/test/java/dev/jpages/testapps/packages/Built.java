package dev.jpages.testapps.packages;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.jpages.testapps.harness.Jpages;
import dev.jpages.testapps.harness.Needs;
import dev.jpages.testapps.harness.Run;
import dev.jpages.testapps.harness.Stage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The files that the build leaves. */
public final class Built {
  static final String VERSION =
      Jpages.run("--version").succeeded().out().strip().substring("jpages ".length());

  private Built() {}

  static Path archive() {
    return file("attach-cli/target/jpages-" + VERSION + ".tar.gz");
  }

  static Path deb() {
    return file("attach-cli/target/jpages_" + VERSION + "_all.deb");
  }

  public static Path bundle() {
    return bundled("jpages-" + VERSION + "-linux-x64.tar.gz");
  }

  static Path bundledDeb() {
    return bundled("jpages_" + VERSION + "_amd64.deb");
  }

  /** One that is older than the jar was left by an earlier build. */
  private static Path bundled(String name) {
    Path target = Stage.CHECKOUT.resolve("attach-cli/target");
    long jarTime = target.resolve("jpages.jar").toFile().lastModified();
    Needs.installed(
        target.resolve(name).toFile().lastModified() >= jarTime,
        "needs the x86-64 bundle: build with -Pbundle, on JDK 25 or with -Dbundle.jdk=ITS_HOME");
    return target.resolve(name);
  }

  static Path file(String name) {
    assumeTrue(System.getProperty("quick") == null, "-Dquick builds no packages");
    assertThat(Stage.CHECKOUT.resolve(name)).exists();
    return Stage.CHECKOUT.resolve(name);
  }

  static Path unpacked() throws IOException {
    return unpacked(archive());
  }

  /** A tar.gz, unpacked in a directory with a space in its name. */
  public static Path unpacked(Path archive) throws IOException {
    Path place = Files.createDirectory(Stage.directory().resolve("my tools"));
    Run.of("tar", "-xzf", archive.toString(), "-C", place.toString()).succeeded();
    return place.resolve("jpages-" + VERSION);
  }
}
