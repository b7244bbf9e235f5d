package dev.jpages.testapps.findings;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;

/** One alternative of one finding's fix, by their names in a report. */
final class Cure {
  final String finding;
  final String alternative;
  boolean taken;

  Cure(String finding, String alternative) {
    this.finding = finding;
    this.alternative = alternative;
  }

  /** Its lines in the finding's printed fix. */
  List<String> linesIn(JsonNode printed) {
    List<String> names = printed.get("alternatives").valueStream().map(JsonNode::asText).toList();
    String[] texts = printed.get("fix").asText().split("\nor ", -1);
    assertThat(names).as("%s", printed).contains(alternative).hasSameSizeAs(texts);
    return texts[names.indexOf(alternative)].lines().toList();
  }
}
