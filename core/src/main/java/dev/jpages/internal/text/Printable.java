package dev.jpages.internal.text;

/** Keeps foreign text from acting on a terminal or a log. */
public final class Printable {
  private Printable() {}

  /** The text on one line, with control, format and direction characters written as escapes. */
  public static String of(String text) {
    StringBuilder safe = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); ) {
      int c = text.codePointAt(i);
      i += Character.charCount(c);
      switch (Character.getType(c)) {
        case Character.CONTROL,
            Character.FORMAT,
            Character.LINE_SEPARATOR,
            Character.PARAGRAPH_SEPARATOR,
            Character.SURROGATE,
            Character.UNASSIGNED -> {
          String hex = Integer.toHexString(c);
          int width = c < 0x100 ? 2 : 4;
          safe.append(c < 0x100 ? "\\x" : "\\u")
              .append("0".repeat(Math.max(0, width - hex.length())))
              .append(hex);
        }
        default -> safe.appendCodePoint(c);
      }
    }
    return safe.toString();
  }
}
