package dev.jpages.internal.sample;

/** Where the answer to "is this page huge?" comes from, cheapest first. */
public enum Evidence {
  PAGEMAP_SCAN("pagemap-scan"),
  KPAGEFLAGS("kpageflags"),
  SMAPS("smaps");

  private final String label;

  Evidence(String label) {
    this.label = label;
  }

  /** The name in options and reports. */
  @Override
  public String toString() {
    return label;
  }
}
