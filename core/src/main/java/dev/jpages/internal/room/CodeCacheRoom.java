package dev.jpages.internal.room;

import java.io.IOException;

/**
 * The code cache. When it is full the JVM may turn its compilers off for good, and from JDK 20 its
 * growth starts a collection.
 */
final class CodeCacheRoom implements Resource<JvmUse> {
  // In the last tenth, HotSpot throws compiled code away as fast as it can.
  private static final long SWEPT_SHARE = 10;

  @Override
  public String name() {
    return "compiled code";
  }

  @Override
  public Room roomFor(Demand demand, JvmUse jvm) throws IOException {

    JvmUse.Code code = jvm.code();
    long needed = demand.codeBytes();
    long free = code.maxBytes() - code.maxBytes() / SWEPT_SHARE - code.usedBytes();
    return demand
        .ofBytes(free, needed, "of the code cache is free to use")
        .and(
            demand.ofBytes(
                beforeCollection(code),
                needed,
                "of the code cache is free before the JVM collects it"));
  }

  /** The rule of CodeCache::gc_on_allocation. */
  private static long beforeCollection(JvmUse.Code code) {
    Double percent = code.sweeperThreshold();
    Long last = code.usedAfterCollection();
    if (percent == null || last == null) {
      return Long.MAX_VALUE;
    }
    double share = percent / 100;
    double used = (double) code.usedBytes() / code.maxBytes();
    double growth = used > share ? share * (1 - used) : share;
    return last + (long) (growth * code.maxBytes()) - code.usedBytes();
  }
}
