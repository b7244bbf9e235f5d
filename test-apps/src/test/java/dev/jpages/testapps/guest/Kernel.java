package dev.jpages.testapps.guest;

import dev.jpages.testapps.harness.Cache;
import java.nio.file.Path;

/** The kernels that a guest can boot. {@code test-apps/guest/fetch-kernels} caches them. */
public enum Kernel {
  /** No PAGEMAP_SCAN and no mid-size THP. */
  V6_1("6.1"),
  V6_12("6.12");

  private final String series;

  Kernel(String series) {
    this.series = series;
  }

  static Path cache() {
    return Cache.directory().resolve("kernels");
  }

  Path image() {
    return cache().resolve(series).resolve("vmlinuz");
  }

  @Override
  public String toString() {
    return series;
  }
}
