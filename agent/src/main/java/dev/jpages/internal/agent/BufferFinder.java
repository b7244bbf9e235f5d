package dev.jpages.internal.agent;

import dev.jpages.internal.wire.BufferFormat;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Finds the memory of each direct and mapped buffer, from the list of the actions that will free
 * it.
 */
interface BufferFinder {
  /** Receives each buffer once; slices and duplicates have no memory of their own. */
  interface Sink {
    void accept(boolean mapped, long address, long size) throws IOException;
  }

  void find(Sink sink) throws IOException;

  /**
   * Hands every buffer to the sink, and returns the pools' totals; null if this JDK keeps its
   * buffers in a way that is not known.
   */
  static BufferFormat.@Nullable Pools findAll(Sink sink) throws IOException {
    BufferFinder finder;
    BufferPools pools;
    try {
      finder = Runtime.version().feature() > 25 ? new CleanerArrays() : new CleanerChain();
      pools = new BufferPools();
    } catch (ReflectiveOperationException e) {
      return null;
    }
    BufferFormat.Pools before = pools.read();
    finder.find(sink);
    BufferFormat.Pools after = pools.read();
    // What came or went during the walk is not missing.
    return new BufferFormat.Pools(
        Math.min(before.directCount(), after.directCount()),
        Math.min(before.directBytes(), after.directBytes()),
        Math.min(before.mappedCount(), after.mappedCount()),
        Math.min(before.mappedBytes(), after.mappedBytes()));
  }
}
