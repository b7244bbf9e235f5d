package dev.jpages.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jpages.internal.cli.command.list.ListCommand;
import dev.jpages.internal.cli.command.report.ReportCommand;
import dev.jpages.internal.cli.shared.options.Shortcut;
import java.util.List;
import java.util.function.Supplier;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import picocli.CommandLine;

/** picocli is the one definition of the options; a shortcut may only agree with it. */
class ShortcutTest {
  @Provide
  Arbitrary<List<String>> lines() {
    Arbitrary<String> common = Arbitraries.of("--no-agent", "--agent", "--format", "json", "42");
    Arbitrary<String> odd =
        Arbitraries.of("", "-", "--", "-h", "-1", "@file", "\"a b\"", "--map", "--agent=false");
    return Arbitraries.oneOf(common, common, odd).list().ofMaxSize(5);
  }

  @Property(seed = "1", tries = 300)
  void aLineThatItReadsMeansTheSameToPicocli(@ForAll("lines") List<String> line) {
    assertAgree(ReportCommand::new, line);
    assertAgree(ListCommand::new, line);
  }

  private static void assertAgree(Supplier<Shortcut> command, List<String> line) {
    Shortcut bySight = command.get();
    if (bySight.readCommonLine(line)) {
      Shortcut parsed = command.get();
      CommandLine picocli = Commands.withHelp(new CommandLine(parsed));
      picocli.parseArgs(line.toArray(String[]::new));
      assertThat(picocli.isUsageHelpRequested()).isFalse();
      assertThat(bySight).usingRecursiveComparison().isEqualTo(parsed);
    }
  }

  @Example
  void itReadsTheCommonLines() {
    for (String line : List.of("42", "kafka --no-agent", "--format json --agent 42")) {
      assertThat(new ReportCommand().readCommonLine(List.of(line.split(" ")))).as(line).isTrue();
    }
  }
}
