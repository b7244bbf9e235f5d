package dev.jpages;

import dev.jpages.internal.linux.FlagWord;
import dev.jpages.internal.report.AddressRange;
import dev.jpages.internal.sample.PageRow;
import java.util.EnumSet;
import java.util.OptionalLong;
import java.util.Set;

/**
 * One base page at the moment that it was read. The optional values need {@code CAP_SYS_ADMIN}, and
 * are empty without it or where they do not apply.
 */
public final class Page {
  private final PageRow row;

  Page(PageRow row) {
    this.row = row;
  }

  /** {@return the page's first address, unsigned} */
  public long address() {
    return row.address();
  }

  /**
   * Tells whether the kernel told this flag.
   *
   * @param flag the flag
   * @return false for a flag from {@code kpageflags} if the page is absent or the caller is not
   *     root
   */
  public boolean isAvailable(PageFlag flag) {
    return FlagWord.tells(row.word(), flag.mask);
  }

  /**
   * Tells whether the page has a flag.
   *
   * @param flag the flag
   * @return whether it is set
   * @throws UnavailableException unless the flag {@link #isAvailable}
   */
  public boolean has(PageFlag flag) {
    if (!isAvailable(flag)) {
      throw new UnavailableException(
          flag
              + " is not available for the page at "
              + AddressRange.hex(address())
              + ": "
              + (isAvailable(PageFlag.ANON)
                  ? "this kernel sets it on every anonymous page"
                  : has(PageFlag.PRESENT)
                      ? "page flags need root with CAP_SYS_ADMIN"
                      : "it is not present"));
    }
    return row.has(flag.mask);
  }

  /** {@return the flags that are known to be set} */
  public Set<PageFlag> flags() {
    Set<PageFlag> flags = EnumSet.noneOf(PageFlag.class);
    for (PageFlag flag : PageFlag.values()) {
      if (row.has(flag.mask)) {
        flags.add(flag);
      }
    }
    return flags;
  }

  /** {@return the number of the physical frame} */
  public OptionalLong frame() {
    return known(row.frame());
  }

  /** {@return the index of the swap area that holds the page} */
  public OptionalLong swapType() {
    return known(row.swapType());
  }

  /** {@return the page's place in its swap area, in pages} */
  public OptionalLong swapOffset() {
    return known(row.swapOffset());
  }

  /** {@return the frame's word in {@code /proc/kpageflags}, with its undocumented bits} */
  public OptionalLong kpageflags() {
    return known(row.kpageflags());
  }

  /** {@return the size of the folio that the page is part of; empty for a zero page} */
  public OptionalLong folioBytes() {
    return known(row.folioBytes());
  }

  /** {@return how often the page is mapped, in all processes; empty for a zero page} */
  public OptionalLong shareCount() {
    return known(row.shareCount());
  }

  /** {@return the inode of the directory of the memory cgroup that is charged, or 0 if none is} */
  public OptionalLong cgroupInode() {
    return known(row.cgroup());
  }

  /** {@return the NUMA node} */
  public OptionalLong node() {
    return known(row.node());
  }

  @Override
  public String toString() {
    return AddressRange.hex(address()) + " " + flags();
  }

  private static OptionalLong known(long value) {
    return value == PageRow.UNKNOWN ? OptionalLong.empty() : OptionalLong.of(value);
  }
}
