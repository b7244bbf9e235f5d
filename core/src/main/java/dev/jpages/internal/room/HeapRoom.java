package dev.jpages.internal.room;

import java.io.IOException;

/**
 * The heap. An OutOfMemoryError in the agent's thread can end the JVM, or strike the application.
 */
final class HeapRoom implements Resource<JvmUse> {
  private static final long REGIONS = 4;

  @Override
  public String name() {
    return "objects in the heap";
  }

  @Override
  public Room roomFor(Demand demand, JvmUse jvm) throws IOException {

    HeapUse heap = jvm.heap();
    long needed = Math.max(demand.heapBytes(), REGIONS * heap.regionBytes());
    return demand.ofBytes(heap.freeBytes(), needed, "of the heap is free to use");
  }
}
