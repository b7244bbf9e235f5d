package dev.jpages.internal.cli.command.pages;

import dev.jpages.internal.linux.FlagWord;
import dev.jpages.internal.linux.Pagemap;
import dev.jpages.internal.report.AddressRange;
import dev.jpages.internal.sample.PageCursor;
import dev.jpages.internal.sample.PageRow;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.Consumer;

/** Streams a row for each page, as a table or as JSON Lines. */
public final class PageRows {
  // A longer hole is one row: nobody reads a million rows of "absent".
  private static final long LONG_HOLE = 262_144;
  private static final int CHUNK = 1 << 15;
  private static final int[] COLUMN_ENDS = {18, 34, 43, 51, 57, 67};

  private final boolean json;
  private final long pageSize;
  private final Consumer<CharSequence> printer;
  private final StringBuilder out = new StringBuilder();
  private final Map<Long, String> flagsOfWord = new HashMap<>();

  public PageRows(boolean json, long pageSize, Consumer<CharSequence> printer) {
    this.json = json;
    this.pageSize = pageSize;
    this.printer = printer;
  }

  public void print(PageCursor cursor) throws IOException {
    if (!json) {
      cells("ADDRESS", "FRAME", "FOLIO", "MAPPED", "NODE", "CGROUP").append("FLAGS\n");
    }
    while (cursor.hasNext()) {
      long absent = cursor.absentAhead();
      long pages = absent >= LONG_HOLE ? absent : 1;
      PageRow page = cursor.next();
      cursor.skip(pages - 1);
      if (json) {
        object(page, pages);
      } else {
        row(page, pages);
      }
      if (out.length() >= CHUNK) {
        printer.accept(out);
        out.setLength(0);
      }
    }
    printer.accept(out);
  }

  private void row(PageRow page, long pages) {
    // "?" was not measured, and "-" does not apply.
    String none = page.has(Pagemap.PRESENT) && page.kpageflags() == PageRow.UNKNOWN ? "?" : "-";
    String place =
        !page.has(Pagemap.SWAP)
            ? (page.frame() == PageRow.UNKNOWN ? none : AddressRange.hex(page.frame()))
            : page.swapOffset() == PageRow.UNKNOWN
                ? "swap:?"
                : "swap:" + page.swapType() + ":" + AddressRange.hex(page.swapOffset());
    cells(
        AddressRange.hex(page.address()),
        place,
        page.folioBytes() == PageRow.UNKNOWN ? none : brief(page.folioBytes()),
        number(page.shareCount(), none),
        number(page.node(), none),
        number(page.cgroup(), none));
    String flags = flagsOfWord.computeIfAbsent(page.word(), word -> names(word, ""));
    out.append(flags.isEmpty() ? "absent" : flags);
    if (pages > 1) {
      out.append(": ")
          .append(pages)
          .append(" pages, to ")
          .append(AddressRange.hex(page.address() + pages * pageSize));
    }
    out.append('\n');
  }

  private void object(PageRow page, long pages) {
    out.append("{\"address\":\"")
        .append(AddressRange.hex(page.address()))
        .append("\",\"pages\":")
        .append(pages)
        .append(",\"flags\":[")
        .append(flagsOfWord.computeIfAbsent(page.word(), word -> names(word, "\"")))
        .append(']');
    if (page.has(Pagemap.PRESENT)) {
      out.append(",\"kpageflags\":")
          .append(
              page.kpageflags() == PageRow.UNKNOWN
                  ? "null"
                  : '"' + AddressRange.hex(page.kpageflags()) + '"');
      field("frame", page.frame());
      field("folioBytes", page.folioBytes());
      field("shareCount", page.shareCount());
      field("node", page.node());
      field("cgroup", page.cgroup());
    } else if (page.has(Pagemap.SWAP)) {
      field("swapType", page.swapType());
      field("swapOffset", page.swapOffset());
    }
    out.append("}\n");
  }

  private void field(String name, long value) {
    out.append(",\"").append(name).append("\":").append(number(value, "null"));
  }

  /** The first cell is aligned left, the others right. */
  private StringBuilder cells(String... cells) {
    int start = out.length();
    out.append(cells[0]);
    for (int i = 1; i < cells.length; i++) {
      out.append(" ".repeat(Math.max(1, start + COLUMN_ENDS[i] - out.length() - cells[i].length())))
          .append(cells[i]);
    }
    return out.append("  ");
  }

  /** One word, such as "2M", so that awk finds the same columns in every row. */
  private static String brief(long powerOfTwo) {
    int unit = Math.min(3, Long.numberOfTrailingZeros(powerOfTwo) / 10);
    return (powerOfTwo >> (10 * unit)) + "BKMG".substring(unit, unit + 1);
  }

  private static String number(long value, String none) {
    return value == PageRow.UNKNOWN ? none : Long.toString(value);
  }

  private static String names(long word, String quote) {
    StringJoiner names = new StringJoiner(",");
    for (String name : FlagWord.names()) {
      if ((word & FlagWord.mask(name)) != 0) {
        names.add(quote + name + quote);
      }
    }
    return names.toString();
  }
}
