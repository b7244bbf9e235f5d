package dev.jpages.testapps.render;

import dev.jpages.testapps.harness.Jdk;
import dev.jpages.testapps.harness.Stage;
import dev.jpages.testapps.harness.Target;
import dev.jpages.testapps.targets.Idle;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;

/** An idle JVM whose jar, and so whose name in a report, is the caller's choice. */
public final class NamedJar {
  private NamedJar() {}

  public static Target start(String name) throws IOException {
    Path jar = Stage.directory().resolve(name);
    Manifest manifest = new Manifest();
    manifest.getMainAttributes().putValue("Manifest-Version", "1.0");
    manifest.getMainAttributes().putValue("Main-Class", Idle.class.getName());
    manifest.getMainAttributes().putValue("Class-Path", "../apps/test-apps.jar");
    new JarOutputStream(Files.newOutputStream(jar), manifest).close();
    return new Target(
        new ProcessBuilder(Jdk.current().tool("java"), "-Xmx64m", "-jar", jar.toString()));
  }
}
