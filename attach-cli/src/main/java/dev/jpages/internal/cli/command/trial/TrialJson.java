package dev.jpages.internal.cli.command.trial;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A trial for scripts. The command is left out, since it may hold secrets. */
final class TrialJson {
  private TrialJson() {}

  static String render(Results results, @Nullable Boolean gainHolds) {
    ObjectNode root = JsonNodeFactory.instance.objectNode();
    Answer.sentences(results).forEach(root.putArray("summary")::add);
    ArrayNode arms = root.putArray("arms");
    for (Arm arm : results.arms()) {
      arms.addObject()
          .put("name", arm.name())
          .put("runs", results.runsOf(arm).size())
          .put("hugeShare", results.hugeShare(arm))
          .put("flags", arm.allFlags());
    }
    addEffects(root.putArray("effects"), results);
    addRuns(root.putArray("runs"), results);
    root.put("minGainHolds", gainHolds);
    Stopped stopped = results.stopped();
    root.put("stopped", stopped == null ? null : stopped.reason());
    ObjectMapper mapper = new ObjectMapper();
    root.set("findings", mapper.valueToTree(stopped == null ? List.of() : stopped.findings()));
    return root.toPrettyString() + "\n";
  }

  private static void addEffects(ArrayNode effects, Results results) {
    for (Arm arm : results.challengers()) {
      for (Measure measure : results.measures()) {
        Ratio ratio = results.ratio(arm, measure);
        if (ratio != null) {
          effects
              .addObject()
              .put("arm", arm.name())
              .put("measure", measure.key())
              .put("ratio", ratio.estimate())
              .put("low", ratio.low())
              .put("high", ratio.high());
        }
      }
    }
  }

  private static void addRuns(ArrayNode runs, Results results) {
    for (Run run : results.runs()) {
      ObjectNode node = runs.addObject().put("arm", run.arm().name()).put("round", run.round());
      node.put("hugeShare", run.hugeShare());
      for (Measure measure : Measure.values()) {
        node.put(measure.key(), run.values().get(measure));
      }
    }
  }
}
