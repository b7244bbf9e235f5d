package dev.jpages.internal.cli.shared.format.html;

import dev.jpages.internal.cli.shared.format.Wording;
import dev.jpages.internal.report.Finding;
import dev.jpages.internal.report.Report;
import java.util.List;

/** The page. All of it is drawn here; its script only shows the details on hover. */
public final class ReportPage {
  private ReportPage() {}

  /** Shows the last of the reports, and a timeline if there are several. */
  public static String render(List<Report> history) {
    Report report = history.get(history.size() - 1);
    Asset style = Asset.named("report.css");
    Asset script = Asset.named("report.js");
    Html html =
        new Html()
            .open("html", "lang", "en")
            .open("head")
            .single("meta", "charset", "utf-8")
            .single(
                "meta",
                "http-equiv",
                "Content-Security-Policy",
                "content",
                "default-src 'none'; base-uri 'none'; form-action 'none'; img-src data:; style-src "
                    + style.hash()
                    + "; script-src "
                    + script.hash())
            .single("meta", "name", "viewport", "content", "width=device-width, initial-scale=1")
            // Or the browser asks the file's server for /favicon.ico.
            .single("link", "rel", "icon", "href", "data:,")
            .element("title", "jpages: " + Wording.identity(report.jvm()))
            .embed("style", style)
            .close()
            .open("body")
            .open("main");
    appendAnswer(html, report);
    appendFindings(html, report.findings());
    if (history.size() > 1) {
      Timeline.append(html, history);
    }
    MapSection.append(html, report);
    AreaSection.append(html, report);
    DetailSection.append(html, report);
    html.close().element("div", "", "id", "tip", "role", "tooltip");
    return html.embed("script", script).close().close().toString();
  }

  private static void appendAnswer(Html html, Report report) {
    html.open("header")
        .open("p", "class", "brand")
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
      html.element("p", "No findings.", "class", "quiet");
    }
    for (Finding finding : findings) {
      boolean known = List.of(Finding.PROBLEM, Finding.WARNING).contains(finding.severity());
      html.open("article", "class", known ? finding.severity() : Finding.INFO)
          .open("p", "class", "tags")
          .element("b", finding.severity())
          .element("code", finding.id());
      if (finding.area() != null) {
        html.element("span", finding.area());
      }
      html.close()
          .element("h3", finding.cause())
          .open("dl")
          .element("dt", "Seen")
          .element("dd", finding.evidence())
          .element("dt", "Fix")
          .open("dd");
      for (String step : finding.fix().split("\n", 0)) {
        boolean isCommand =
            step.startsWith("echo ") || step.startsWith("sudo ") || step.startsWith("jpages ");
        html.element(isCommand ? "pre" : "p", step);
      }
      html.close().close().close();
    }
    html.close();
  }
}
