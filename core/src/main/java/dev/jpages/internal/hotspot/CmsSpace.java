package dev.jpages.internal.hotspot;

import dev.jpages.internal.linux.RangeSet;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;

/**
 * CMS's old generation. It is not compacted: what is free is in lists of small chunks, and in a
 * tree of lists of large ones.
 */
final class CmsSpace {
  private static final String SPACE = "CompactibleFreeListSpace::";
  private static final String LIST = "AdaptiveFreeList<FreeChunk>";
  private static final int SMALL_LISTS = 257;
  private static final int MAX_LARGE_CHUNKS = 100_000;

  private final VmStructs vm;
  private final long space;
  private final long bottom;
  private final long end;

  CmsSpace(VmStructs vm, long generation) throws IOException {
    this.vm = vm;
    space = vm.word(generation, "ConcurrentMarkSweepGeneration::_cmsSpace");
    bottom = vm.word(space, "Space::_bottom");
    end = vm.word(space, "Space::_end");
  }

  /** The small chunks lie among the objects, so they are taken only from the bytes in use. */
  void addTo(HeapParts parts) throws IOException {
    RangeSet taken = RangeSet.of(bottom, end).minus(largeChunks());
    for (int i = 0; i < taken.count(); i++) {
      parts.add("old", taken.start(i), taken.end(i), end);
    }
    parts.addUsed(-smallChunkBytes());
  }

  private long smallChunkBytes() throws IOException {
    long words =
        vm.word(
            vm.address(space, SPACE + "_smallLinearAllocBlock"), "LinearAllocBlock::_word_size");
    for (int i = 0; i < SMALL_LISTS; i++) {
      long list = vm.address(space, SPACE + "_indexedFreeList[0]") + i * vm.sizeOf(LIST);
      words += i * vm.word(list, LIST + "::_count");
    }
    return words * Long.BYTES;
  }

  /** The tables name neither the root, which ends the dictionary, nor the links after a list. */
  private RangeSet largeChunks() throws IOException {
    long dictionary = vm.word(space, SPACE + "_dictionary");
    long freeWords = vm.word(dictionary, "AFLBinaryTreeDictionary::_total_size");
    long left = vm.sizeOf(LIST) + Long.BYTES;
    Deque<Long> lists = new ArrayDeque<>();
    lists.push(vm.memory.word(dictionary + vm.sizeOf("AFLBinaryTreeDictionary") - Long.BYTES));
    RangeSet.Builder chunks = new RangeSet.Builder();
    int count = 0;
    while (!lists.isEmpty()) {
      long list = lists.pop();
      if (list == 0) {
        continue;
      }
      long size = vm.word(inside(list), LIST + "::_size") * Long.BYTES;
      long chunk = vm.memory.word(list);
      do {
        VmStructs.bounded(++count, MAX_LARGE_CHUNKS, "free chunks");
        chunks.add(inside(chunk), chunk + size);
        chunk = vm.word(chunk, "FreeChunk::_next");
      } while (chunk != 0);
      lists.push(vm.memory.word(list + left));
      lists.push(vm.memory.word(list + left + Long.BYTES));
    }
    RangeSet found = chunks.build();
    if (found.overlap(bottom, end) != freeWords * Long.BYTES) {
      throw HeapParts.moved();
    }
    return found;
  }

  private long inside(long address) throws Disturbed {
    if (address < bottom || address >= end || address % Long.BYTES != 0) {
      throw HeapParts.moved();
    }
    return address;
  }
}
