package dev.jpages.internal.room;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** How much a JVM uses of what it rations itself. What cannot be read is an exception. */
public interface JvmUse {
  /** Committed bytes, with the limit on them and the level at which HotSpot starts a collection. */
  record Metaspace(long committedBytes, long maxBytes, long thresholdBytes) {}

  /**
   * The code cache.
   *
   * @param usedAfterCollection what was used when it was last collected; null if that is unknown
   * @param sweeperThreshold the growth in percent that starts a collection; null before JDK 20
   */
  record Code(
      long usedBytes,
      long maxBytes,
      @Nullable Long usedAfterCollection,
      @Nullable Double sweeperThreshold) {
    /**
     * What stands in for an unknown {@link #usedAfterCollection}: the worst case where that
     * collection would be a full one.
     */
    public static @Nullable Long withoutRecord(@Nullable String collector) {
      return "Serial".equals(collector) || "Parallel".equals(collector) ? Long.valueOf(0) : null;
    }
  }

  HeapUse heap() throws IOException;

  Metaspace metaspace() throws IOException;

  /** What is not committed of the compressed class space, or a lower bound if that is enough. */
  long freeClassSpace(long enough) throws IOException;

  Code code() throws IOException;
}
