package dev.jpages.testapps.promises;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.jpages.testapps.harness.Jpages;
import dev.jpages.testapps.harness.Json;
import dev.jpages.testapps.harness.JsonReport;
import dev.jpages.testapps.harness.Proc;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Reports that a release wrote open whole. */
class StoredReportsIT {
  @ParameterizedTest
  @ValueSource(
      strings = {"agent", "agent-zgc", "outside", "outside-jdk8", "bounded", "flags-and-buffers"})
  void opensWholeAndMatchesTheSchema(String kind) {
    Path file = Released.report(kind + ".json");

    assertKept("", JsonReport.of(Proc.read(file)).json(), reopened(file));
    assertThat(show(file, "table")).startsWith("Heap: ");
    assertThat(show(file, "html")).contains("code-cache");
  }

  @Test
  void aDumpDirectoryOpensAsItsNewestDumpAndAsATimeline() {
    Path directory = Released.report("dumps");
    List<Path> dumps = Proc.list(directory).stream().map(directory::resolve).toList();
    Path oldest = dumps.get(0);
    Path newest = dumps.get(dumps.size() - 1);

    assertKept("", Json.parse(Proc.read(oldest)), reopened(oldest));
    assertKept("", Json.parse(Proc.read(newest)), reopened(directory));
    assertThat(show(directory, "html")).containsIgnoringCase(dumps.size() + " dumps");
  }

  private static String show(Path stored, String format) {
    return Jpages.run("report", "--from", stored.toString(), "--format", format).succeeded().out();
  }

  private static JsonNode reopened(Path stored) {
    return JsonReport.of(show(stored, "json")).json();
  }

  /** Fields may have been added. None may be lost or changed. */
  private static void assertKept(String pointer, JsonNode stored, JsonNode now) {
    if (stored.isObject()) {
      assertThat(now.isObject()).as("%s is an object", pointer).isTrue();
      stored
          .fieldNames()
          .forEachRemaining(
              name -> assertKept(pointer + "/" + name, stored.get(name), now.path(name)));
    } else if (stored.isArray() && now.isArray()) {
      assertThat(now.size()).as("the size of %s", pointer).isEqualTo(stored.size());
      for (int i = 0; i < stored.size(); i++) {
        assertKept(pointer + "/" + i, stored.get(i), now.get(i));
      }
    } else {
      assertThat((Object) now).as(pointer).isEqualTo(stored);
    }
  }
}
