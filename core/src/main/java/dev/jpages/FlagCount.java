package dev.jpages;

/**
 * How many pages of a range have a flag.
 *
 * @param set the pages that have it
 * @param available the pages for which the kernel tells; for a flag from {@code kpageflags}, the
 *     present pages if the caller may read them, and otherwise none
 * @param total the pages in the range
 */
public record FlagCount(long set, long available, long total) {
  /** {@return the pages that are known not to have the flag} */
  public long unset() {
    return available - set;
  }

  /** {@return the pages for which the kernel does not tell} */
  public long unavailable() {
    return total - available;
  }

  /** {@return the share of the available pages that have the flag; empty if none is available} */
  public java.util.OptionalDouble ratio() {
    return available == 0
        ? java.util.OptionalDouble.empty()
        : java.util.OptionalDouble.of((double) set / available);
  }
}
