package dev.jpages.internal.cli.shared.saved;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Finds the reports in a log: that of {@code watch}, or one in which they stand among other lines,
 * perhaps with a time stamp before each line.
 */
final class ReportLog {
  // The first field as jpages writes a report, and as `jq --sort-keys` does.
  private static final String FIRST_FIELD = "\"(?:schemaVersion|areas)\"\\s*:";
  private static final Pattern ONE_LINE_START = Pattern.compile("\\{\\s*" + FIRST_FIELD);
  // Only a report that has its line to itself can begin with any other field.
  private static final Pattern REORDERED_START =
      Pattern.compile("(?<=^\\ufeff?\\s{0,8})\\{(?=.*\"schemaVersion\"\\s*:)", Pattern.DOTALL);
  private static final Pattern INDENTED_START = Pattern.compile(FIRST_FIELD);
  private static final Pattern PID = Pattern.compile("\"pid\"\\s*:\\s*(\\d+)");

  /**
   * The text from the start of one report to the start of the next.
   *
   * @param margin how many characters the log puts before each line
   */
  private record Piece(long line, int margin, StringBuilder text) {
    Piece(long line, int margin) {
      this(line, margin, new StringBuilder());
    }

    void append(String part) {
      text.append(part, Math.min(margin, part.length()), part.length()).append('\n');
    }
  }

  private final String name;
  private final LogText text;
  private final Spread found;
  private @Nullable Piece piece;

  ReportLog(String name, InputStream in, Spread found) throws IOException {
    this.name = name;
    this.text = new LogText(in);
    this.found = found;
  }

  void scan() throws IOException {
    BufferedReader lines = new BufferedReader(text);
    String before = "";
    long number = 1;
    for (String line = lines.readLine(); line != null; line = lines.readLine(), number++) {
      if (before.endsWith("{")) {
        beginIfIndented(before.length() - 1, line, number - 1);
      }
      int taken = 0;
      for (Matcher start = startsIn(line); start.find(); taken = start.start()) {
        append(line.substring(taken, start.start()));
        begin(new Piece(number, 0));
      }
      append(line.substring(taken));
      before = line.isBlank() ? before : line.stripTrailing();
    }
    // A file that is one report needs no line number.
    if (piece != null) {
      finish(piece, piece.line() == 1 ? name : place(piece));
    }
  }

  private static Matcher startsIn(String line) {
    boolean hasUsualStart = ONE_LINE_START.matcher(line).find();
    return (hasUsualStart ? ONE_LINE_START : REORDERED_START).matcher(line);
  }

  /** The line follows one that ends with a brace in this column. */
  private void beginIfIndented(int braceColumn, String line, long braceLine) {
    Matcher field = INDENTED_START.matcher(line);
    if (field.find() && !startsIn(line).find()) {
      boolean hasMargin = !line.substring(0, field.start()).isBlank();
      begin(new Piece(braceLine, hasMargin ? braceColumn : 0, new StringBuilder("{")));
    }
  }

  private void begin(Piece next) {
    if (piece != null) {
      finish(piece, place(piece));
    }
    piece = next;
    text.reportBegins();
  }

  private void append(String part) {
    if (piece != null) {
      piece.append(part);
    }
  }

  private String place(Piece of) {
    return name + ", line " + of.line();
  }

  private void finish(Piece whole, String origin) {
    byte[] json = whole.text().toString().stripTrailing().getBytes(UTF_8);
    Matcher pid = PID.matcher(whole.text());
    found.add(
        new Unread(origin, pid.find() ? pid.group(1) : "", () -> ReportReader.readFirst(json)));
  }
}
