package dev.jpages.internal.cli.command.trial;

import dev.jpages.internal.cli.shared.format.FindingText;
import dev.jpages.internal.cli.shared.format.html.Html;
import dev.jpages.internal.cli.shared.terminal.Style;
import java.util.List;
import java.util.stream.Stream;

/** A trial as one HTML file. */
final class TrialPage {
  private TrialPage() {}

  static String render(Results results, List<String> verdicts) {
    Html html = Html.page("jpages trial").open("header");
    html.open("p.brand").element("b", "jpages trial").close();
    Answer.sentences(results).forEach(sentence -> html.element("h1", sentence));
    verdicts.forEach(verdict -> html.element("p", verdict));
    html.close();
    if (results.stopped() != null) {
      appendCause(html, results.stopped());
    }
    if (!results.runs().isEmpty()) {
      appendFigures(html, results);
    }
    for (Measure measure : results.measures()) {
      html.section(measure.key(), measure.label() + " of each run");
      new RunPlot(results, measure).appendTo(html);
      html.close();
    }
    return html.endPage();
  }

  private static void appendCause(Html html, Stopped stopped) {
    if (stopped.findings().isEmpty() && stopped.lastLines().isEmpty()) {
      return;
    }
    StringBuilder findings = new StringBuilder();
    FindingText.append(findings, stopped.findings(), Style.PLAIN);
    html.section("stopped", "Why it stopped");
    Stream.concat(stopped.lastLines().stream(), findings.toString().strip().lines())
        .forEach(line -> html.element("pre", line));
    html.close();
  }

  private static void appendFigures(Html html, Results results) {
    List<List<String>> rows = TrialTable.rows(results);
    html.section("figures", "Figures").table(rows.get(0).toArray(String[]::new));
    for (List<String> row : rows.subList(1, rows.size())) {
      html.row(row.get(0), row.subList(1, row.size()).toArray(String[]::new));
    }
    html.endTable().element("p.quiet", TrialTable.note(results)).close();
  }
}
