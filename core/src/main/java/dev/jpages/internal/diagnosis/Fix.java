package dev.jpages.internal.diagnosis;

import dev.jpages.internal.diagnosis.Step.Action;
import dev.jpages.internal.report.Finding;
import dev.jpages.internal.report.Host;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** The alternatives that fix a finding, each enough alone, and what they cost. */
final class Fix {
  private record Alternative(Remedy remedy, List<Step> steps) {}

  private final boolean confined;
  private final List<Alternative> alternatives = new ArrayList<>();
  private final Set<String> costs = new LinkedHashSet<>();
  private String withoutAlternative = "nothing needs to change";

  Fix(Host host) {
    confined = Surroundings.isConfined(host);
  }

  Fix offer(Remedy remedy, Steps steps) {
    alternatives.add(new Alternative(remedy, steps.list()));
    return this;
  }

  /** Adds a sentence to the cost. */
  Fix costs(String sentence) {
    costs.add(sentence);
    return this;
  }

  /** What to say if no alternative applies here, such as what would tell more. */
  Fix otherwise(String words) {
    withoutAlternative = words;
    return this;
  }

  /** The finding that has this fix. */
  Finding of(FindingId id, String severity, @Nullable String area, String seen, String cause) {
    List<String> names = new ArrayList<>();
    StringJoiner text = new StringJoiner("\nor ").setEmptyValue(withoutAlternative);
    for (Alternative alternative : alternatives) {
      if (!id.remedies().contains(alternative.remedy())) {
        throw new IllegalArgumentException(id + " does not list " + alternative.remedy());
      }
      text.add(text(alternative.steps(), names.isEmpty()));
      names.add(alternative.remedy().toString());
    }
    String cost = costs.isEmpty() ? null : String.join(" ", costs);
    return new Finding(id.toString(), severity, area, seen, cause, text.toString(), names, cost);
  }

  /** Commands in a row share a line and are chained, so that none runs after a failed one. */
  private String text(List<Step> steps, boolean firstAlternative) {
    StringBuilder text = new StringBuilder();
    boolean afterCommand = false;
    for (Step step : steps) {
      boolean first = text.length() == 0;
      boolean command = step.action() == Action.COMMAND;
      if (command && afterCommand) {
        text.append(" && ");
      } else if (!first) {
        text.append('\n');
      }
      if (command && !afterCommand && confined) {
        text.append("on the host, run:\n");
      } else if (command && first && !firstAlternative) {
        text.append("run:\n");
      }
      text.append(step.text(first));
      afterCommand = command;
    }
    return text.toString();
  }
}
