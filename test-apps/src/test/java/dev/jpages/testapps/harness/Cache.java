package dev.jpages.testapps.harness;

import java.nio.file.Path;

/** Where the fetch scripts keep kernels and JDKs. {@code test-apps/cache.sh} has the same rule. */
public final class Cache {
  private Cache() {}

  /** Root's cache is outside its private home, because tests run those JDKs as other users too. */
  public static Path directory() {
    String home = System.getenv().getOrDefault("HOME", System.getProperty("user.home"));
    String usual = Users.isRoot() ? "/var/cache/jpages" : home + "/.cache/jpages";
    return Path.of(System.getenv().getOrDefault("JPAGES_CACHE", usual));
  }
}
