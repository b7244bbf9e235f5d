package dev.jpages.internal.linux;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** A page's {@code pagemap} bits and {@code kpageflags} in one word, each at its own place. */
public final class FlagWord {
  /** The flags that any reader of the process may see. */
  public static final List<String> PAGEMAP_NAMES =
      List.of("PRESENT", "SWAPPED", "EXCLUSIVE", "FILE", "SOFT_DIRTY", "UFFD_WP", "GUARD");

  /** Set in a kpageflags word whose KSM bit says nothing. The kernel does not use this bit. */
  public static final long KSM_UNKNOWN = 1L << 54;

  private static final long[] PAGEMAP_MASKS = {
    Pagemap.PRESENT,
    Pagemap.SWAP,
    Pagemap.EXCLUSIVE,
    Pagemap.FILE_OR_SHARED,
    Pagemap.SOFT_DIRTY,
    Pagemap.UFFD_WP,
    Pagemap.GUARD
  };
  private static final long HAS_KERNEL_FLAGS = 1L << 32;
  private static final long KERNEL_MASK = (1L << 27) - 1;
  private static final long MARKER_MASK = Pagemap.UFFD_WP | Pagemap.GUARD;
  private static final long PAGEMAP_MASK = -1L << 55;

  private FlagWord() {}

  /**
   * Joins the two.
   *
   * @param kpageflags {@link FrameFile#UNAVAILABLE} if they could not be read
   * @param maySwap false if the process is known to have nothing in swap
   */
  public static long of(long entry, long kpageflags, boolean maySwap) {
    // The kernel calls a hole soft-dirty when its mapping is new, and a marker swapped.
    boolean isPage = Pagemap.isPresent(entry) || (maySwap && Pagemap.isSwapped(entry));
    return (entry & (isPage ? PAGEMAP_MASK : MARKER_MASK))
        | (kpageflags == FrameFile.UNAVAILABLE
            ? 0
            : HAS_KERNEL_FLAGS | (kpageflags & (KERNEL_MASK | KSM_UNKNOWN)));
  }

  /** Whether the word tells the flag with this mask. */
  public static boolean tells(long word, long mask) {
    return !isKernelFlag(mask)
        || ((word & HAS_KERNEL_FLAGS) != 0
            && (mask != KernelFlags.KSM || (word & KSM_UNKNOWN) == 0));
  }

  public static boolean isKernelFlag(long mask) {
    return (mask & KERNEL_MASK) != 0;
  }

  /** The pagemap names, then the kernel's. */
  public static List<String> names() {
    List<String> names = new ArrayList<>(PAGEMAP_NAMES);
    names.addAll(KernelFlags.NAMES);
    return names;
  }

  /** The mask of one of the {@link #names}. */
  public static long mask(String name) {
    int index = PAGEMAP_NAMES.indexOf(name);
    return index >= 0 ? PAGEMAP_MASKS[index] : 1L << KernelFlags.NAMES.indexOf(name);
  }

  /** The name that a user means: any letter case, "-" for "_", with or without the C prefix. */
  public static String name(String text) {
    String upper = text.strip().toUpperCase(Locale.ROOT).replace('-', '_');
    String name = upper.startsWith("KPF_") ? upper.substring(4) : upper;
    // Bit 23 was renamed in Linux 5.1.
    if (name.equals("BALLOON")) {
      return "OFFLINE";
    }
    if (!names().contains(name)) {
      throw new IllegalArgumentException(
          "unknown flag '"
              + text
              + "'; the flags are "
              + String.join(", ", names())
              + " and BALLOON");
    }
    return name;
  }
}
