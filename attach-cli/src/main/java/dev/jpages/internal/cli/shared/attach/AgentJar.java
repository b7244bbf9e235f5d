package dev.jpages.internal.cli.shared.attach;

import static java.util.Objects.requireNonNull;

import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;

/** The agent's jar, which travels inside this one. */
public final class AgentJar {
  public static final String NAME = "jpages-agent.jar";

  private AgentJar() {}

  /** Writes it into a directory of ours, readable by all whatever the umask. */
  public static Path writeTo(Path directory) throws IOException {
    Path jar = directory.resolve(NAME);
    // Asked through its class, the loader would first search all of the JDK's modules.
    String resource = AgentJar.class.getPackageName().replace('.', '/') + "/" + NAME;
    try (InputStream in = requireNonNull(AgentJar.class.getModule().getResourceAsStream(resource));
        OutputStream out = new FileOutputStream(jar.toFile())) {
      in.transferTo(out);
    }
    return Files.setPosixFilePermissions(jar, PosixFilePermissions.fromString("rw-r--r--"));
  }
}
