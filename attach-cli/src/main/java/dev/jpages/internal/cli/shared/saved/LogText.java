package dev.jpages.internal.cli.shared.saved;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.jpages.internal.cli.shared.terminal.BadInput;
import java.io.FilterReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;

/** The text of a log in UTF-8, UTF-16 or UTF-32. It bounds how much is read for one report. */
final class LogText extends FilterReader {
  private long charsSinceReport;

  /** The input must support {@code mark}. */
  LogText(InputStream in) throws IOException {
    super(new InputStreamReader(in, charsetOf(in)));
  }

  void reportBegins() {
    charsSinceReport = 0;
  }

  @Override
  public int read(char[] buffer, int offset, int length) throws IOException {
    int count = super.read(buffer, offset, length);
    charsSinceReport += count;
    if (charsSinceReport > ReportReader.MAX_BYTES) {
      throw new BadInput(
          "passes the limit of 16 MiB for one report and the log lines around it; cut the report"
              + " out of it");
    }
    return count;
  }

  /** By the byte-order mark, or by the zero bytes of the first character, as Jackson does. */
  private static Charset charsetOf(InputStream in) throws IOException {
    in.mark(Integer.BYTES);
    String head = HexFormat.of().formatHex(in.readNBytes(Integer.BYTES));
    in.reset();
    if (head.startsWith("0000")) {
      return Charset.forName("UTF-32BE");
    }
    if (head.endsWith("0000")) {
      return Charset.forName("UTF-32LE");
    }
    if (head.matches("feff.*|00.*")) {
      return StandardCharsets.UTF_16BE;
    }
    return head.matches("fffe.*|..00.*") ? StandardCharsets.UTF_16LE : UTF_8;
  }
}
