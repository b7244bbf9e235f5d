package dev.jpages.internal.cli.shared.libc;

import static java.util.Objects.requireNonNull;

import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import dev.jpages.internal.linux.CannotMeasure;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Calls into libc. JNA loads once, in the background if asked early; where it cannot, {@link
 * #obstacle} says why.
 */
public final class Libc {
  private static final String ARCH = System.getProperty("os.arch", "");
  private static final boolean POWER = ARCH.startsWith("ppc");
  private static final boolean ARM_FLAGS = POWER || ARCH.equals("aarch64");

  public static final int O_WRONLY = 1;
  public static final int O_RDWR = 2;
  public static final int O_CREAT = 0x40;
  public static final int O_EXCL = 0x80;
  public static final int O_NONBLOCK = 0x800;
  public static final int O_DIRECTORY = ARM_FLAGS ? 0x4000 : 0x10000;
  public static final int O_NOFOLLOW = ARM_FLAGS ? 0x8000 : 0x20000;
  public static final int O_CLOEXEC = 0x80000;
  public static final int O_PATH = 0x200000;
  public static final long TIOCGWINSZ = POWER ? 0x40087468 : 0x5413;
  static final int SO_PEERCRED = POWER ? 21 : 17;

  public static final int EINTR = 4;
  public static final int EAGAIN = 11;

  private static boolean tried;
  private static @Nullable NativeLibrary library;
  private static @Nullable String obstacle;

  private Libc() {}

  /** Starts to load JNA while the caller does something else. */
  public static void loadInBackground() {
    Thread loader =
        new Thread("jpages-jna") {
          @Override
          public void run() {
            obstacle();
          }
        };
    loader.setDaemon(true);
    loader.start();
    Runtime.getRuntime()
        .addShutdownHook(
            new Thread() {
              @Override
              public void run() {
                cancelOrAwaitLoad();
              }
            });
  }

  /** An exit in the middle of the load would leave its temporary file. */
  private static synchronized void cancelOrAwaitLoad() {
    if (!tried) {
      tried = true;
      obstacle = "jpages is exiting";
    }
  }

  /** Why no call can be made, or null if they can. */
  public static synchronized @Nullable String obstacle() {
    if (!tried) {
      tried = true;
      try {
        library = JnaLoader.load();
      } catch (IOException | LinkageError e) {
        obstacle = "JNA does not load: " + CannotMeasure.reason(e);
      }
    }
    return obstacle;
  }

  public static void require() throws CannotMeasure {
    String reason = obstacle();
    if (reason != null) {
      throw new CannotMeasure(reason);
    }
  }

  /**
   * Calls a function that returns an int, after {@link #require}. A failure gives the negative
   * errno.
   */
  public static int call(String function, @Nullable Object... arguments) {
    int result = requireNonNull(library).getFunction(function).invokeInt(arguments);
    return result == -1 ? -Native.getLastError() : result;
  }

  /** As {@link #call}, for a function that returns a long, a size or an address. */
  public static long callLong(String function, @Nullable Object... arguments) {
    long result = requireNonNull(library).getFunction(function).invokeLong(arguments);
    return result == -1 ? -Native.getLastError() : result;
  }

  /** The result of a call if it succeeded; else an exception that reads "what: reason". */
  public static int check(int result, String what) throws CannotMeasure {
    if (result < 0) {
      throw new CannotMeasure(what + ": " + describe(-result));
    }
    return result;
  }

  /** Whether a call on a descriptor that does not block has failed only for now. */
  static boolean mustRetry(int result) {
    return result == -EAGAIN || result == -EINTR;
  }

  public static String describe(int errno) {
    return requireNonNull(library)
        .getFunction("strerror")
        .invokeString(new Object[] {errno}, false);
  }
}
