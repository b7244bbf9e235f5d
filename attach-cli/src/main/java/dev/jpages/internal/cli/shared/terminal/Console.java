package dev.jpages.internal.cli.shared.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.jpages.internal.cli.shared.libc.Libc;
import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.text.Printable;
import dev.jpages.internal.text.Quantity;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** Results go to standard output, notices to standard error. */
public final class Console {
  /** Standard output has no reader any more. */
  public static final class Closed extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  // Not System.out, which hides a full disk and a closed pipe.
  private static final OutputStream OUT = new FileOutputStream(FileDescriptor.out);

  private static final int STANDARD_OUTPUT = 1;
  private static final int WIDEST = 1000;
  // The fields of struct winsize.
  private static final int ROWS = 0;
  private static final int COLUMNS = 1;

  private Console() {}

  /** Writes at once, in UTF-8. Text from a target must have gone through {@link Printable}. */
  public static void print(CharSequence text) {
    try {
      OUT.write(text.toString().getBytes(UTF_8));
    } catch (IOException e) {
      // The message is in the user's language, so the kind of file tells a closed pipe from a full
      // disk.
      String file = fileOf(STANDARD_OUTPUT);
      if (file.startsWith("pipe:")
          || file.startsWith("socket:")
          || "Broken pipe".equals(e.getMessage())) {
        throw new Closed();
      }
      throw new BadInput("cannot write to standard output: " + CannotMeasure.reason(e));
    }
  }

  /** One line on standard error, whatever the text holds. */
  public static void notice(String line) {
    System.err.println("jpages: " + Printable.of(line));
  }

  /** A line that belongs to the last notice. */
  public static void detail(String line) {
    System.err.println("  " + Printable.of(line));
  }

  /** Whether this descriptor, 0, 1 or 2, is a terminal. */
  public static boolean isTerminal(int descriptor) {
    String file = fileOf(descriptor);
    return file.startsWith("/dev/pts/")
        || file.startsWith("/dev/tty")
        || file.equals("/dev/console");
  }

  /** Whether standard output is a terminal that can move its cursor and show colour. */
  public static boolean takesEscapes() {
    return isTerminal(STANDARD_OUTPUT) && !"dumb".equals(System.getenv("TERM"));
  }

  /** What standard output can show. */
  public static Style style() {
    boolean colour = takesEscapes() && System.getenv().getOrDefault("NO_COLOR", "").isEmpty();
    int columns = isTerminal(STANDARD_OUTPUT) ? windowSize(COLUMNS) : 0;

    Quantity stated = Quantity.parse(System.getenv().getOrDefault("COLUMNS", ""));
    if (columns == 0 && stated != null) {
      columns = (int) stated.number();
    }
    return new Style(
        columns == 0 ? Style.WIDTH : Math.max(Style.NARROWEST, Math.min(columns, WIDEST)),
        colour,
        "UTF-8".equals(System.getProperty("native.encoding")));
  }

  /** The terminal's height, or 0 if it is not known. */
  public static int rows() {
    return windowSize(ROWS);
  }

  private static int windowSize(int index) {
    short[] size = new short[4];
    return Libc.obstacle() == null
            && Libc.call("ioctl", STANDARD_OUTPUT, Libc.TIOCGWINSZ, size) == 0
        ? Short.toUnsignedInt(size[index])
        : 0;
  }

  private static String fileOf(int descriptor) {
    try {
      return Files.readSymbolicLink(Path.of("/proc/self/fd/" + descriptor)).toString();
    } catch (IOException e) {
      return "";
    }
  }
}
