package dev.jpages.testapps.packages;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jpages.testapps.harness.Jpages;
import dev.jpages.testapps.harness.Needs;
import dev.jpages.testapps.harness.Proc;
import dev.jpages.testapps.harness.Run;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What comes with the program. */
class ContentsIT {
  private static List<String> entries(Path jar) throws IOException {
    try (ZipFile zip = new ZipFile(jar.toFile())) {
      return zip.stream().map(ZipEntry::getName).toList();
    }
  }

  @Test
  void theManPageHasEveryCommandAndOptionOfTheHelp() throws IOException {
    Needs.program("man");
    Run man =
        Run.of(
                "env",
                "LC_ALL=C",
                "MANWIDTH=200",
                "man",
                "--warnings",
                "-l",
                Built.unpacked().resolve("share/man/man1/jpages.1.gz").toString())
            .succeeded();
    assertThat(man.err()).isEmpty();
    assertThat(man.out())
        .contains(
            matches("(?m)^  ([a-z]+)  ", Jpages.run("--help").out()).stream()
                .map(command -> "   jpages " + command)
                .toList());
    assertThat(man.out()).contains(matches("(--[a-z-]+)", Jpages.run("report", "--help").out()));
  }

  private static List<String> matches(String pattern, String text) {
    return Pattern.compile(pattern).matcher(text).results().map(found -> found.group(1)).toList();
  }

  @ParameterizedTest
  @CsvSource({
    "se, serve",
    "report --ma, --map",
    "report --format p, prometheus",
    "report 12 --evidence k, kpageflags"
  })
  void bashCompletes(String typed, String expected) throws IOException {
    Needs.program("bash");
    String script =
        "source \"$0\"; COMP_LINE=\"jpages $1\"; COMP_WORDS=($COMP_LINE);"
            + " COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _complete_jpages; echo \"${COMPREPLY[@]}\"";
    assertThat(
            Run.of(
                    "bash",
                    "-c",
                    script,
                    Built.unpacked().resolve("share/bash-completion/completions/jpages").toString(),
                    typed)
                .out()
                .strip())
        .isEqualTo(expected);
  }

  @Test
  void theNoticesCoverEveryClassInTheJar() throws IOException {
    Path home = Built.unpacked();
    String notices = Proc.read(home.resolve("THIRD-PARTY-NOTICES.txt"));
    List<String> packages = matches("(?m)^\\S.{24}([a-z.]+) {3,}\\S", notices);
    List<String> entries = entries(home.resolve("lib/jpages.jar"));
    assertThat(entries).contains("META-INF/THIRD-PARTY-NOTICES.txt");
    assertThat(
            entries.stream()
                .filter(name -> name.endsWith(".class") && !name.startsWith("dev/jpages/")))
        .allMatch(
            name ->
                packages.stream()
                    .anyMatch(known -> name.startsWith(known.replace('.', '/') + "/")));
    assertThat(notices).contains("TERMS AND CONDITIONS FOR USE", "Boxever", "Werner Randelshofer");
    assertThat(notices)
        .containsSubsequence("protobuf-java =", "Copyright 2008 Google Inc.", "SUCH DAMAGE.")
        .doesNotContain("syntax = ");
  }

  @Test
  void theLibraryHasSourcesAndJavadocOfItsPublicClasses() throws IOException {
    String core = "core/target/jpages-core-" + Built.VERSION;
    assertThat(entries(Built.file(core + "-sources.jar"))).contains("dev/jpages/Pages.java");
    assertThat(entries(Built.file(core + "-javadoc.jar")))
        .contains("dev/jpages/Pages.html")
        .noneMatch(name -> name.contains("internal"));
  }
}
