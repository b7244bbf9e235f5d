package dev.jpages.testapps.findings;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jpages.internal.diagnosis.FindingId;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.platform.commons.support.ReflectionSupport;

/** The code, the manual and the rig name the same alternatives. */
class FixCoverageTest {
  private static final Pattern ROW =
      Pattern.compile("(?m)^\\| `([a-z-]+)` \\| `([a-z-]+)` \\|.*?(Not run: .*)?\\|$");
  private static final List<String> EXCUSES = List.of("needs a reboot", "needs other hardware");

  private final List<String> documented = new ArrayList<>();
  private final List<String> notRun = new ArrayList<>();

  @BeforeEach
  void readTheManual() throws IOException {
    Matcher row =
        ROW.matcher(
            Files.readString(
                Path.of(System.getProperty("jpages.checkout", ".."), "docs/findings.md")));
    while (row.find()) {
      documented.add(row.group(1) + " by " + row.group(2));
      if (row.group(3) != null) {
        assertThat(row.group(3)).containsAnyOf(EXCUSES.toArray(String[]::new));
        notRun.add(row.group(1) + " by " + row.group(2));
      }
    }
  }

  @Test
  void theManualListsEveryAlternativeAndNoOther() {
    assertThat(documented).containsExactlyInAnyOrderElementsOf(offered());
  }

  @Test
  void everyAlternativeHasACaseOrIsMarkedAsNotRun() {
    List<String> expected = new ArrayList<>(offered());
    expected.removeAll(notRun);

    assertThat(cases()).hasSameElementsAs(expected);
  }

  private static List<String> offered() {
    return Stream.of(FindingId.values())
        .flatMap(id -> id.remedies().stream().map(remedy -> id + " by " + remedy))
        .toList();
  }

  private static List<String> cases() {
    return ReflectionSupport.findAllClassesInPackage(
            FixTest.class.getPackageName(), type -> true, name -> name.endsWith("IT"))
        .stream()
        .flatMap(type -> Stream.of(type.getDeclaredMethods()))
        .map(method -> method.getAnnotation(FixTest.class))
        .filter(Objects::nonNull)
        .flatMap(test -> Stream.of(test.alternatives()).map(name -> test.finding() + " by " + name))
        .toList();
  }
}
