package dev.jpages.testapps.promises;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jpages.testapps.harness.Stage;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.spi.ToolProvider;
import org.junit.jupiter.api.Test;

/** The library's jar still has each released signature, as {@code javap} prints it. */
class JavaApiIT {
  @Test
  void everyReleasedSignatureIsStillThere() {
    List<String> released = Released.lines("java-api.txt");
    List<String> classes =
        released.stream()
            .filter(line -> line.endsWith("{"))
            .map(line -> line.replaceAll(".*class (\\S+).*", "$1"))
            .toList();

    assertThat(signatures(javap(classes))).containsAll(signatures(released));
  }

  private static List<String> javap(List<String> classes) {
    List<String> arguments = new ArrayList<>(List.of("-protected", "-cp", Stage.CORE_JAR + ""));
    arguments.addAll(classes);
    StringWriter text = new StringWriter();
    PrintWriter out = new PrintWriter(text);
    ToolProvider.findFirst("javap").orElseThrow().run(out, out, arguments.toArray(String[]::new));
    return text.toString().lines().toList();
  }

  /** Each member after the declaration of its class. A class may gain interfaces. */
  private static List<String> signatures(List<String> javapLines) {
    List<String> signatures = new ArrayList<>();
    String declaration = "";
    for (String line : javapLines) {
      if (line.endsWith("{")) {
        declaration = line.replaceAll("( implements .*)? \\{", "");
        signatures.add(declaration);
      } else if (line.endsWith(";")) {
        signatures.add(declaration + ":" + line);
      }
    }
    return signatures;
  }
}
