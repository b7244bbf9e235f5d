package dev.jpages.internal.cli.command.report;

import dev.jpages.internal.cli.shared.format.Wording;
import dev.jpages.internal.cli.shared.format.html.Html;
import dev.jpages.internal.cli.shared.saved.SavedJvm;
import dev.jpages.internal.report.Finding;
import dev.jpages.internal.report.Report;
import java.util.List;
import java.util.regex.Pattern;

/** The page. All of it is drawn here; its script only shows the details on hover. */
final class ReportPage {
  private static final Pattern COMMAND =
      Pattern.compile("(echo|sudo|jpages|jcmd|awk|python3|numactl) ");

  private ReportPage() {}

  /** Shows the report, and a timeline if the JVMs have several. */
  static String render(Report report, List<SavedJvm> jvms) {
    Html html = Html.page("jpages: " + Wording.identity(report.jvm()));

    appendAnswer(html, report);
    appendFindings(html, report.findings());
    if (jvms.size() > 1 || jvms.get(0).reports().size() > 1) {
      Timeline.append(html, jvms);
    }
    MapSection.append(html, report);
    AreaSection.append(html, report);
    DetailSection.append(html, report);
    return html.endPage();
  }

  private static void appendAnswer(Html html, Report report) {
    html.open("header")
        .open("p.brand")
        .element("b", "jpages")
        .element("time", report.takenAt())
        .close()
        .element("h1", Wording.answer(report))
        .element("p", Wording.identity(report.jvm()), "id", "identity");
    AreaSection.appendBar(html, report.heap());
    html.close();
  }

  private static void appendFindings(Html html, List<Finding> findings) {
    html.section("findings", "Findings");
    if (findings.isEmpty()) {
      html.element("p.quiet", "No findings.");
    }
    for (Finding finding : findings) {
      boolean known = List.of(Finding.PROBLEM, Finding.WARNING).contains(finding.severity());
      html.open("article", "class", known ? finding.severity() : Finding.INFO)
          .open("p.tags")
          .element("b", finding.severity())
          .element("code", finding.id());
      if (finding.area() != null) {
        html.element("span", finding.area());
      }
      html.close()
          .element("h3", finding.cause())
          .open("dl")
          .term("Seen", finding.evidence())
          .element("dt", "Fix")
          .open("dd");
      for (String alternative : finding.fix().split("\n(?=or )", 0)) {
        appendAlternative(html, alternative);
      }
      html.close();
      if (finding.cost() != null) {
        html.term("Cost", finding.cost());
      }
      html.close().close();
    }
    html.close();
  }

  private static void appendAlternative(Html html, String steps) {
    html.open("div.alternative");
    String before = "";
    for (String step : steps.split("\n", 0)) {
      boolean isCommand = before.endsWith(":") || COMMAND.matcher(step).lookingAt();
      html.element(isCommand ? "pre" : "p", step);
      before = step;
    }
    html.close();
  }
}
