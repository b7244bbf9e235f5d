package dev.jpages.internal.hotspot;

import java.io.IOException;
import java.util.concurrent.locks.LockSupport;

/** Tells whether a collection came between two moments, and may have moved what was read. */
final class GcPauses {
  private static final long MAX_WAIT_NANOS = 200_000_000;
  private static final long POLL_NANOS = 500_000;

  private final VmStructs vm;
  private final long activeFlag;
  private final long counter;
  private final long epoch;

  GcPauses(VmStructs vm) throws IOException {
    this(vm, 0);
  }

  /** A change of the word at {@code epoch}, unless that is 0, counts as a collection too. */
  GcPauses(VmStructs vm, long epoch) throws IOException {
    this.vm = vm;
    this.epoch = epoch;
    long heap = Heap.address(vm);
    activeFlag =
        vm.address(
            heap, vm.either("CollectedHeap::_is_stw_gc_active", "CollectedHeap::_is_gc_active"));
    counter = vm.address(heap, "CollectedHeap::_total_collections");
  }

  /** Whether the world is stopped for a collection now. */
  boolean isActive() throws IOException {
    vm.memory.forget();
    return vm.memory.unsigned(activeFlag, 1) != 0;
  }

  /** Waits a moment for a pause to end. The result is a mark for {@link #cameSince}. */
  long awaitQuiet() throws IOException {
    long began = System.nanoTime();
    while (isActive()) {
      if (System.nanoTime() - began > MAX_WAIT_NANOS) {
        throw new Disturbed("the JVM is in a garbage collection; try again");
      }
      LockSupport.parkNanos(POLL_NANOS);
    }
    return count();
  }

  boolean cameSince(long mark) throws IOException {
    return isActive() || count() != mark;
  }

  private long count() throws IOException {
    return vm.memory.unsigned(counter, Integer.BYTES) + (epoch == 0 ? 0 : vm.memory.word(epoch));
  }
}
