package dev.jpages.internal.cli.command.pages;

import dev.jpages.internal.cli.shared.options.Amounts;
import dev.jpages.internal.cli.shared.terminal.BadInput;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine;

/** A range of unsigned addresses, as people paste one. */
public record PastedRange(long start, long end) {
  private static final String ADDRESS = "(?:0[xX])?0*(\\p{XDigit}{1,16})";
  private static final String MAPS_REST = "[r-][w-][x-][ps](?: .*)?";
  // HotSpot's logs write "[0x1000, 0x2000)", and word processors turn "-" into an en dash.
  private static final Pattern BETWEEN =
      Pattern.compile(
          "\\[? *"
              + ADDRESS
              + "(?: *(?:[-\\u2013,]|\\.\\.) *| +)"
              + ADDRESS
              + " *\\)?(?: +"
              + MAPS_REST
              + ")?");
  private static final Pattern SIZED = Pattern.compile(ADDRESS + "(?: *\\+ *(\\d.*))?");

  /** START-END, a line of maps, START+SIZE, or one address. Addresses are hex. */
  public static PastedRange parse(String text) {
    String plain = text.replace('\u00a0', ' ').replace('\t', ' ').strip();
    Matcher between = BETWEEN.matcher(plain);
    Matcher sized = SIZED.matcher(plain);
    if (between.matches()) {
      PastedRange range = new PastedRange(hex(between.group(1)), hex(between.group(2)));
      if (range.isReversed()) {
        throw new BadInput(
            "the range '" + text + "' ends before it starts; put the lower address first");
      }
      return range;
    }
    if (!sized.matches()) {
      throw new BadInput(
          "'"
              + text
              + "' is not a range; write START-END in hex, as in /proc/PID/maps, or START+SIZE");
    }
    long start = hex(sized.group(1));
    PastedRange range =
        new PastedRange(start, start + (sized.group(2) == null ? 1 : size(sized.group(2))));
    if (range.isReversed()) {
      throw new BadInput("the range '" + text + "' ends past the last address; give a shorter one");
    }
    return range;
  }

  private boolean isReversed() {
    return Long.compareUnsigned(start, end) > 0;
  }

  private static long size(String text) {
    return text.matches("0[xX]\\p{XDigit}{1,16}") ? hex(text.substring(2)) : Amounts.bytes(text);
  }

  private static long hex(String digits) {
    return Long.parseUnsignedLong(digits, 16);
  }

  /**
   * Gathers a range's words. Left to picocli, the "---p" of an unquoted line of maps would be an
   * option.
   */
  public static final class Words implements CommandLine.IParameterConsumer {
    @Override
    public void consumeParameters(
        java.util.Stack<String> rest,
        CommandLine.Model.ArgSpec argument,
        CommandLine.Model.CommandSpec command) {
      StringBuilder text = new StringBuilder(rest.pop());
      while (!rest.isEmpty()
          && (rest.peek().equals("-")
              || !rest.peek().startsWith("-")
              || rest.peek().matches(MAPS_REST))) {
        text.append(' ').append(rest.pop());
      }
      argument.setValue(text.toString());
    }
  }
}
