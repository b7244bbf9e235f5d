package dev.jpages.internal.hotspot;

import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.linux.Mapping;
import dev.jpages.internal.linux.RangeSet;
import dev.jpages.internal.report.Area;
import dev.jpages.internal.sample.Claim;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** The stacks of the Java threads, compiler threads among them. */
final class ThreadStacks {
  private static final int MAX_THREADS = 1 << 18;
  private static final long MAX_STACK = 4L << 30;

  private ThreadStacks() {}

  static Claim claim(VmStructs vm, List<Mapping> mappings) throws IOException {
    RangeSet anonymous = RangeSet.of(mappings, m -> m.inode() == 0);
    RangeSet guards = RangeSet.of(mappings, m -> !m.accessible());
    long baseOffset = vm.offset("JavaThread::_stack_base");
    long sizeOffset = vm.offset("JavaThread::_stack_size");
    RangeSet.Builder stacks = new RangeSet.Builder();
    long count = 0;
    try {
      for (long thread : threads(vm)) {
        long top = vm.memory.word(thread + baseOffset);
        long size = vm.memory.word(thread + sizeOffset);
        // A thread that ended meanwhile leaves garbage. A live stack has guard pages at its low
        // end.
        if (size > 0
            && size <= MAX_STACK
            && anonymous.overlap(top - size, top) == size
            && guards.contains(top - size)) {
          stacks.add(top - size, top);
          count++;
        }
      }
    } catch (CannotMeasure e) {
      throw new Disturbed(e);
    }
    return Claim.counted(Area.THREAD_STACKS, stacks.build(), count);
  }

  /** Each is the address of a {@code JavaThread}. */
  static List<Long> threads(VmStructs vm) throws IOException {
    List<Long> threads = new ArrayList<>();
    if (vm.has("Threads::_thread_list")) {
      // A linked list up to JDK 12.
      for (long thread = vm.word("Threads::_thread_list");
          thread != 0;
          thread = vm.word(thread, "JavaThread::_next")) {
        threads.add(thread);
        VmStructs.bounded(threads.size(), MAX_THREADS, "threads");
      }
      return threads;
    }
    long list = vm.word("ThreadsSMRSupport::_java_thread_list");
    long array = vm.word(list, "ThreadsList::_threads");
    int count = VmStructs.bounded(vm.int32(list, "ThreadsList::_length"), MAX_THREADS, "threads");
    for (long i = 0; i < count; i++) {
      threads.add(vm.memory.word(array + i * Long.BYTES));
    }
    return threads;
  }
}
