package dev.jpages.internal.agent;

import dev.jpages.internal.sample.Claim;
import java.lang.management.BufferPoolMXBean;
import java.lang.management.MemoryMXBean;
import java.lang.management.MemoryUsage;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The memory MXBeans, taken from where ManagementFactory takes them: it would load every other bean
 * too.
 */
final class MxBeans {
  private static final @Nullable Object MEMORY = bean("getMemoryMXBean");
  private static final @Nullable Object POOLS = bean("getBufferPoolMXBeans");

  private MxBeans() {}

  static Claim withUsage(Claim heap) {
    if (MEMORY == null) {
      return heap;
    }
    try {
      MemoryUsage usage = ((MemoryMXBean) MEMORY).getHeapMemoryUsage();
      return heap.withUsage(usage.getCommitted(), usage.getUsed());
    } catch (IllegalArgumentException racedWithCollector) {
      // The bean refuses its own figures when used passes committed. The tables' figures stand.
      return heap;
    }
  }

  /** The count and bytes of the direct pool, then of the mapped pools; all -1 without the beans. */
  static long[] bufferPools() {
    if (POOLS == null) {
      return new long[] {-1, -1, -1, -1};
    }
    long[] totals = new long[4];
    for (Object bean : (List<?>) POOLS) {
      BufferPoolMXBean pool = (BufferPoolMXBean) bean;
      int at = pool.getName().equals("direct") ? 0 : 2;
      totals[at] += pool.getCount();
      totals[at + 1] += pool.getMemoryUsed();
    }
    return totals;
  }

  /** Null in a JVM without the java.management module. */
  private static @Nullable Object bean(String getter) {
    try {
      return Class.forName("sun.management.ManagementFactoryHelper").getMethod(getter).invoke(null);
    } catch (ReflectiveOperationException e) {
      return null;
    }
  }
}
