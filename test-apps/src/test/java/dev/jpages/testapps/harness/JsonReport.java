package dev.jpages.testapps.harness;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import java.util.List;

/** A report as a script sees it. */
public record JsonReport(JsonNode json) {
  private static final Schema SCHEMA =
      SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12)
          .getSchema(Json.parse(Proc.read(Stage.CHECKOUT.resolve("docs/report.schema.json"))));

  /** Asserts that the text matches the published schema. */
  public static JsonReport of(String text) {
    JsonNode json = Json.parse(text);
    assertThat(SCHEMA.validate(json)).as("schema violations").isEmpty();
    return new JsonReport(json);
  }

  public JsonNode area(String name) {
    for (JsonNode area : json.path("areas")) {
      if (area.path("name").asText().equals(name)) {
        return area;
      }
    }
    throw new AssertionError("no area " + name);
  }

  public JsonNode heap() {
    return area("heap");
  }

  /**
   * A figure of an area, such as "hugeBytes" or "inUse/residentBytes". Asserts that it is known.
   */
  public long figure(String area, String path) {
    JsonNode value = area(area).at("/" + path);
    assertThat(value.isIntegralNumber())
        .as("%s/%s is known; reasons: %s", area, path, area(area).path("unknown"))
        .isTrue();
    return value.asLong();
  }

  public long heap(String path) {
    return figure("heap", path);
  }

  public double heapHugeShare() {
    return (double) heap("hugeBytes") / heap("residentBytes");
  }

  /** The text at a JSON pointer, such as "/source/layout". */
  public String text(String pointer) {
    return json.at(pointer).asText();
  }

  public String notes() {
    return json.at("/source/notes").toString();
  }

  public List<String> findingIds() {
    return json.path("findings").findValuesAsText("id");
  }
}
