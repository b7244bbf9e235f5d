package dev.jpages.internal.hotspot;

import java.io.IOException;

/** What one of the JDK's buffer pools counts: the figures behind its MXBean. */
record PoolTotals(long count, long bytes) {
  private static final PoolTotals NONE = new PoolTotals(0, 0);

  static PoolTotals direct(JavaObjects objects) throws IOException {
    long bits = objects.boot.get(JdkClass.BITS);
    if (!objects.isUsed(JdkClass.BITS)) {
      return NONE;
    }
    // The second names are JDK 8's.
    return new PoolTotals(
        atomicLong(objects, objects.staticField(bits, "COUNT", "count")),
        atomicLong(objects, objects.staticField(bits, "RESERVED_MEMORY", "reservedMemory")));
  }

  /** Unmapper has the counters up to JDK 13, and its two subclasses from then on. */
  static PoolTotals mapped(JavaObjects objects) throws IOException {
    long count = 0;
    long bytes = 0;
    for (JdkClass type : CleanupActions.UNMAPPERS) {
      long klass = objects.boot.get(type);
      if (objects.isUsed(type) && objects.fields(klass).has("totalSize")) {
        count += objects.int32(objects.staticField(klass, "count"));
        bytes += objects.word(objects.staticField(klass, "totalSize"));
      }
    }
    return new PoolTotals(count, bytes);
  }

  private static long atomicLong(JavaObjects objects, long field) throws IOException {
    long counter = objects.reference(field, JdkClass.ATOMIC_LONG);
    return objects.word(counter + objects.offset(JdkClass.ATOMIC_LONG, "value"));
  }

  /** What came or went between two readings is not missing from a walk between them. */
  PoolTotals min(PoolTotals other) {
    return new PoolTotals(Math.min(count, other.count), Math.min(bytes, other.bytes));
  }
}
