package dev.jpages.testapps.findings;

import com.sun.jna.Memory;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import com.sun.jna.Pointer;
import java.util.Arrays;

/**
 * Becomes the command that follows its first argument, which is "no-thp" for {@code
 * PR_SET_THP_DISABLE}, "no-advice" to act as a JDK that forgets {@code MADV_HUGEPAGE}, or
 * "own-cgroups" for a cgroup namespace of its own.
 */
public final class Hindered {
  private static final long PR_SET_SECCOMP = 22;
  private static final long PR_SET_NO_NEW_PRIVS = 38;
  private static final long PR_SET_THP_DISABLE = 41;
  private static final int MADV_HUGEPAGE = 14;
  private static final int MADV_NOHUGEPAGE = 15;
  private static final int CLONE_NEWCGROUP = 0x02000000;

  private Hindered() {}

  public static void main(String[] args) {
    switch (args[0]) {
      case "no-thp" -> disableThp(true);
      case "own-cgroups" -> call("unshare", CLONE_NEWCGROUP);
      default -> dropAdvice();
    }
    call("execvp", args[1], Arrays.copyOfRange(args, 1, args.length));
  }

  static void disableThp(boolean disabled) {
    call("prctl", PR_SET_THP_DISABLE, disabled ? 1L : 0L, 0L, 0L, 0L);
  }

  /** HotSpot puts a small heap right below 4 GiB. */
  static void refuseHugePagesForTheHeap() {
    long size = Runtime.getRuntime().maxMemory();
    call("madvise", (1L << 32) - size, size, MADV_NOHUGEPAGE);
  }

  /** Installs a seccomp filter under which that advice succeeds and does nothing. */
  private static void dropAdvice() {
    long[] program = {
      instruction(0x20, 0, 0), // load the call's number
      instruction(0x15, 3, Platform.isIntel() ? 28 : 233), // not madvise: allow
      instruction(0x20, 0, 32), // load its third argument
      instruction(0x15, 1, MADV_HUGEPAGE), // other advice: allow
      instruction(0x06, 0, 0x00050000), // return 0
      instruction(0x06, 0, 0x7fff0000) // allow
    };
    try (Memory filter = new Memory(16 + 8L * program.length)) {
      filter.setLong(0, program.length);
      filter.setLong(8, Pointer.nativeValue(filter) + 16);
      filter.write(16, program, 0, program.length);
      call("prctl", PR_SET_NO_NEW_PRIVS, 1L, 0L, 0L, 0L);
      call("prctl", PR_SET_SECCOMP, 2L, filter, 0L, 0L);
    }
  }

  private static long instruction(long code, long skipIfFalse, long operand) {
    return code | (skipIfFalse << 24) | (operand << 32);
  }

  private static void call(String function, Object... arguments) {
    if (NativeLibrary.getInstance("c").getFunction(function).invokeInt(arguments) != 0) {
      throw new IllegalStateException(function + " failed");
    }
  }
}
