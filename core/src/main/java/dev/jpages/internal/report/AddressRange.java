package dev.jpages.internal.report;

/** A half-open range of addresses, each in hex with {@code 0x}. */
public record AddressRange(String start, String end) {
  public static AddressRange of(long start, long end) {
    return new AddressRange(hex(start), hex(end));
  }

  public static String hex(long address) {
    return "0x" + Long.toHexString(address);
  }
}
