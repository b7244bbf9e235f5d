package dev.jpages.internal.cli.shared.format.html;

import dev.jpages.internal.text.Printable;
import java.util.ArrayDeque;
import java.util.Deque;

/**
 * Builds a page that loads nothing. Tag and attribute names are the caller's constants; all else is
 * escaped. A tag may carry its classes as in CSS: {@code p.quiet}.
 */
public final class Html {
  private static final Asset STYLE = Asset.named("report.css");
  private static final Asset SCRIPT = Asset.named("report.js");
  private static final String POLICY =
      "default-src 'none'; base-uri 'none'; form-action 'none'; img-src data:; style-src "
          + STYLE.hash()
          + "; script-src "
          + SCRIPT.hash();

  private final StringBuilder out = new StringBuilder("<!DOCTYPE html>\n");
  private final Deque<String> open = new ArrayDeque<>();

  private Html() {}

  /** A page with its head written and {@code main} open. */
  public static Html page(String title) {
    return new Html()
        .open("html", "lang", "en")
        .open("head")
        .single("meta", "charset", "utf-8")
        .single("meta", "http-equiv", "Content-Security-Policy", "content", POLICY)
        .single("meta", "name", "viewport", "content", "width=device-width, initial-scale=1")
        // Or the browser asks the file's server for /favicon.ico.
        .single("link", "rel", "icon", "href", "data:,")
        .element("title", title)
        .embed("style", STYLE)
        .close()
        .open("body")
        .open("main");
  }

  /** Closes {@code main} and returns the page. Its script shows each {@code data-tip} on hover. */
  public String endPage() {
    close().element("div", "", "id", "tip", "role", "tooltip");
    return embed("script", SCRIPT).close().close().out + "\n";
  }

  /** Opens an element. Attributes come as name, value, name, value; an empty value is left out. */
  public Html open(String tag, String... attributes) {
    open.push(tag.split("\\.", 2)[0]);
    return single(tag, attributes);
  }

  /** An element that has no end tag, such as {@code meta}. */
  private Html single(String tag, String... attributes) {
    String[] nameAndClasses = tag.split("\\.", 2);
    out.append('<').append(nameAndClasses[0]);
    if (nameAndClasses.length > 1) {
      out.append(" class=\"").append(nameAndClasses[1].replace('.', ' ')).append('"');
    }

    for (int i = 0; i < attributes.length; i += 2) {
      if (!attributes[i + 1].isEmpty()) {
        out.append(' ').append(attributes[i]).append("=\"");
        text(attributes[i + 1]).out.append('"');
      }
    }
    out.append('>');
    return this;
  }

  public Html close() {
    out.append("</").append(open.pop()).append('>');
    return this;
  }

  public Html element(String tag, String text, String... attributes) {
    return open(tag, attributes).text(text).close();
  }

  public Html text(String text) {
    for (char c : Printable.of(text).toCharArray()) {
      switch (c) {
        case '<' -> out.append("&lt;");
        case '>' -> out.append("&gt;");
        case '&' -> out.append("&amp;");
        case '"' -> out.append("&quot;");
        case '\'' -> out.append("&#39;");
        default -> out.append(c);
      }
    }
    return this;
  }

  /** A style sheet or script of our own, as it is. */
  private Html embed(String tag, Asset asset) {
    open(tag).out.append(asset.text());
    return close();
  }

  /** Opens a table with these column headings, and its body; {@link #endTable} ends it. */
  public Html table(String... headings) {
    open("div.scroll").open("table").open("thead").open("tr");
    for (String heading : headings) {
      element("th", heading, "scope", "col");
    }
    return close().close().open("tbody");
  }

  public Html row(String heading, String... cells) {
    open("tr").element("th", heading, "scope", "row");
    for (String cell : cells) {
      element("td", cell);
    }
    return close();
  }

  public Html endTable() {
    return close().close().close();
  }

  /** A term and its description, in a {@code dl}. */
  public Html term(String term, String description) {
    return element("dt", term).element("dd", description);
  }

  /** Opens a table that is folded away; {@link #endTable} and {@link #close} end it. */
  public Html foldedTable(String summary, String... headings) {
    return open("details").element("summary", summary).table(headings);
  }

  public Html section(String id, String heading) {
    out.append('\n');
    return open("section", "id", id).element("h2", heading);
  }
}
