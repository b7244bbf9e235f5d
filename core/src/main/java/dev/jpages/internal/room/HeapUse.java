package dev.jpages.internal.room;

/** How full a heap is, in the terms of its kind of collector. */
public interface HeapUse {
  /** What can be allocated at no more cost than a young collection that was due anyway. */
  long freeBytes();

  /** The step in which the heap is handed out; each new thread may take one. */
  long regionBytes();

  /**
   * Serial and Parallel.
   *
   * @param oldFreeBytes what a young collection can promote without a full one
   */
  record Spaces(long edenBytes, long edenUsedBytes, long survivorUsedBytes, long oldFreeBytes)
      implements HeapUse {
    @Override
    public long freeBytes() {
      // A new thread takes up to a fiftieth of eden as its allocation buffer.
      long withoutCollection = edenBytes - edenUsedBytes - 3 * (edenBytes / 50);
      long ifAllSurvives = oldFreeBytes - edenUsedBytes - survivorUsedBytes;
      return Math.max(withoutCollection, ifAllSurvives);
    }

    @Override
    public long regionBytes() {
      return 0;
    }
  }

  /**
   * G1, Shenandoah, ZGC, and Epsilon as one region that is never collected.
   *
   * @param usedBytes in whole regions
   * @param youngBytes the part of that which a young collection of G1 looks at
   */
  record Regions(
      String collector, long maxBytes, long usedBytes, long youngBytes, @Override long regionBytes)
      implements HeapUse {
    @Override
    public long freeBytes() {
      // Each keeps some heap to copy objects to, and collects without pause as it gets there.
      long reserve =
          switch (collector) {
            case "Shenandoah" -> maxBytes * 15 / 100;
            case "Epsilon" -> 0;
            default -> maxBytes / 10;
          };
      // G1 lets eden grow up to its reserve, so a JVM whose collection is due has just that left.
      return maxBytes - usedBytes - reserve + Math.min(youngBytes, reserve / 2);
    }
  }
}
