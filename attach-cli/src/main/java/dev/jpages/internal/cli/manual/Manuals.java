package dev.jpages.internal.cli.manual;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.jpages.internal.cli.Commands;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPOutputStream;

/** The build's entry point; its arguments are a {@code share} directory and the version. */
public final class Manuals {
  private Manuals() {}

  public static void main(String[] arguments) throws IOException {
    Path share = Path.of(arguments[0]);
    try (OutputStream out = new GZIPOutputStream(create(share.resolve("man/man1/jpages.1.gz")))) {
      out.write(ManPage.of(Commands.tree(), arguments[1]).getBytes(UTF_8));
    }
    try (OutputStream out = create(share.resolve("bash-completion/completions/jpages"))) {
      out.write(Completion.of(Commands.tree()).getBytes(UTF_8));
    }
  }

  private static OutputStream create(Path file) throws IOException {
    Files.createDirectories(requireNonNull(file.getParent()));
    return Files.newOutputStream(file);
  }
}
