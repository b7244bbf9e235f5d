package dev.jpages.internal.agent;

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

  /** Null if the JDK has neither of the known lists. */
  static @Nullable BufferFinder forThisJdk() {
    try {
      return Runtime.version().feature() > 25 ? new CleanerArrays() : new CleanerChain();
    } catch (ReflectiveOperationException e) {
      return null;
    }
  }
}
