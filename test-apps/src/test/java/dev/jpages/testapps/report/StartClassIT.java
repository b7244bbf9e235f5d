package dev.jpages.testapps.report;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jpages.testapps.harness.Jdk;
import dev.jpages.testapps.harness.Jpages;
import dev.jpages.testapps.harness.Stage;
import dev.jpages.testapps.harness.Target;
import dev.jpages.testapps.targets.Idle;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import org.junit.jupiter.api.Test;

/** A Spring Boot application is found by the class that its author knows it by. */
class StartClassIT {
  @Test
  void findsAJarByItsStartClassAlsoAfterItWasDeleted() throws IOException {
    // Long enough for the manifest to fold its line.
    String name = "Shop" + System.nanoTime() + "Application";
    Path jar = Stage.directory().resolve("app.jar");
    Manifest manifest = new Manifest();
    manifest.getMainAttributes().putValue("Manifest-Version", "1.0");
    manifest.getMainAttributes().putValue("Main-Class", Idle.class.getName());
    manifest.getMainAttributes().putValue("Start-Class", "com.example.a.very.long.package." + name);
    manifest.getMainAttributes().putValue("Class-Path", "../apps/test-apps.jar");
    new JarOutputStream(Files.newOutputStream(jar), manifest).close();
    try (Target target =
        new Target(
            new ProcessBuilder(Jdk.current().tool("java"), "-Xmx64m", "-jar", jar.toString()))) {
      Files.delete(jar);
      assertThat(
              Jpages.run("report", name, "--no-agent", "--format=json").report().text("/jvm/pid"))
          .isEqualTo(target.id());
    }
  }
}
