package dev.jpages.internal.cli.shared.format.html;

import dev.jpages.internal.text.Printable;
import java.util.ArrayDeque;
import java.util.Deque;

/** Builds markup. Tag and attribute names are the caller's constants; all else is escaped. */
final class Html {
  private final StringBuilder out = new StringBuilder("<!DOCTYPE html>\n");
  private final Deque<String> open = new ArrayDeque<>();

  /** Opens an element. Attributes come as name, value, name, value; an empty value is left out. */
  Html open(String tag, String... attributes) {
    open.push(tag);
    return single(tag, attributes);
  }

  /** An element that has no end tag, such as {@code meta}. */
  Html single(String tag, String... attributes) {
    out.append('<').append(tag);
    for (int i = 0; i < attributes.length; i += 2) {
      if (!attributes[i + 1].isEmpty()) {
        out.append(' ').append(attributes[i]).append("=\"");
        text(attributes[i + 1]).out.append('"');
      }
    }
    out.append('>');
    return this;
  }

  Html close() {
    out.append("</").append(open.pop()).append('>');
    return this;
  }

  Html element(String tag, String text, String... attributes) {
    return open(tag, attributes).text(text).close();
  }

  Html text(String text) {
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
  Html embed(String tag, Asset asset) {
    open(tag).out.append(asset.text());
    return close();
  }

  /** Opens a table with these column headings, and its body; {@link #endTable} ends it. */
  Html table(String... headings) {
    open("div", "class", "scroll").open("table").open("thead").open("tr");
    for (String heading : headings) {
      element("th", heading, "scope", "col");
    }
    return close().close().open("tbody");
  }

  Html row(String heading, String... cells) {
    open("tr").element("th", heading, "scope", "row");
    for (String cell : cells) {
      element("td", cell);
    }
    return close();
  }

  Html endTable() {
    return close().close().close();
  }

  Html section(String id, String heading) {
    out.append('\n');
    return open("section", "id", id).element("h2", heading);
  }

  @Override
  public String toString() {
    return out + "\n";
  }
}
