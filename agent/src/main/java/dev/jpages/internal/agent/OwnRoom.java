package dev.jpages.internal.agent;

import dev.jpages.internal.hotspot.Locator;
import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.linux.LinuxProcess;
import dev.jpages.internal.linux.Snapshot;
import dev.jpages.internal.room.Demand;
import dev.jpages.internal.room.Guard;
import dev.jpages.internal.room.TableUse;
import dev.jpages.internal.room.Visit;
import dev.jpages.internal.wire.BufferFormat;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;

/** The guard, as the agent applies it to its own JVM. */
final class OwnRoom {
  // Less could be the allocation that -XX:+ExitOnOutOfMemoryError acts on.
  private static final long HEAP_TO_ASK = 2 << 20;

  private final LinuxProcess self;
  private final Locator locator;

  OwnRoom(LinuxProcess self, Locator locator) {
    this.self = self;
    this.locator = locator;
  }

  /** Whether the heap can take so much as a thread, or a look at the other resources. */
  static boolean heapHasAny() {
    return FreeHeap.bytes() >= HEAP_TO_ASK;
  }

  /** The cheap questions come first, and each proves the room for the next. */
  void require(Visit visit) throws IOException {
    if (!heapHasAny()) {
      throw new CannotMeasure("the heap is full");
    }
    Demand demand = new Demand(visit, countMappings(), countBuffers(), null);
    Guard.requireOfKernel(demand, self);
    if (FreeHeap.bytes() < demand.heapBytes()) {
      throw new CannotMeasure("the heap is nearly full");
    }
    Snapshot snapshot = Snapshot.of(self);
    Guard.requireOfJvm(demand, new TableUse(locator, snapshot, locator.identify(snapshot)));
  }

  /** Without parsing them, which would take heap for each. */
  private long countMappings() throws IOException {
    long lines = 0;
    byte[] bytes = new byte[4096];
    try (InputStream maps = new FileInputStream(self.path("maps").toFile())) {
      for (int length; (length = maps.read(bytes)) > 0; ) {
        for (int i = 0; i < length; i++) {
          lines += bytes[i] == '\n' ? 1 : 0;
        }
      }
    }
    return lines;
  }

  private static long countBuffers() {
    try {
      BufferFormat.Pools pools = new BufferPools().read();
      return Math.min(pools.directCount() + pools.mappedCount(), BufferFormat.MAX_BUFFERS);
    } catch (ReflectiveOperationException e) {
      // The buffers of such a JDK are not walked either.
      return 0;
    }
  }
}
