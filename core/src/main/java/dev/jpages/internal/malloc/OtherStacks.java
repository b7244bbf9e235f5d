package dev.jpages.internal.malloc;

import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.linux.RangeSet;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * The stacks that glibc made for threads. At the top of each lies a {@code struct pthread}, which
 * names the stack and is linked into a ring with the others. Its layout differs by version and
 * processor, so it is learned from the stack of a Java thread.
 */
final class OtherStacks {
  private static final int MAX_DESCRIPTOR_SIZE = 4096;
  private static final int MAX_EXAMPLES = 4;
  private static final int MAX_THREADS = 1 << 16;
  private static final long MAX_STACK = 4L << 30;
  private static final int NEXT = 0;
  private static final int PREVIOUS = 8;

  private final OwnMemory memory;
  private final long firstLinks;
  private final long linksToBlock;
  private final RangeSet.Builder stacks = new RangeSet.Builder();

  private OtherStacks(OwnMemory memory, long firstLinks, long linksToBlock) {
    this.memory = memory;
    this.firstLinks = firstLinks;
    this.linksToBlock = linksToBlock;
  }

  /** The stacks of all threads but the process's first, those of Java threads among them. */
  static Found find(OwnMemory memory, RangeSet javaStacks) throws IOException {
    Found found = new Found(RangeSet.EMPTY, "the list of threads was not found");
    // Mappings grow downwards, so the highest stacks are of the threads that last longest.
    int lowest = Math.max(0, javaStacks.count() - MAX_EXAMPLES);
    for (int i = javaStacks.count() - 1; i >= lowest && found.shortfall() != null; i--) {
      try {
        OtherStacks search = learnFrom(memory, javaStacks.end(i));
        if (search != null) {
          found = search.walk();
        }
      } catch (CannotMeasure e) {
        found = new Found(found.ranges(), CannotMeasure.reason(e));
      }
    }
    return found;
  }

  private static @Nullable OtherStacks learnFrom(OwnMemory memory, long top) throws IOException {
    long block = 0;
    // Going down from the top, stackblock and its size come before the links.
    for (long at = top - 2 * Long.BYTES; at >= top - MAX_DESCRIPTOR_SIZE; at -= Long.BYTES) {
      if (block == 0 && memory.word(at) + memory.word(at + Long.BYTES) == top) {
        block = isStack(memory, memory.word(at), top) ? at : 0;
      } else if (block != 0 && isInRing(memory, at, top)) {
        return new OtherStacks(memory, at, block - at);
      }
    }
    return null;
  }

  /** One of its neighbours is another thread's, at the same distance from a page's end. */
  private static boolean isInRing(OwnMemory memory, long links, long top) throws IOException {
    for (int direction = NEXT; direction <= PREVIOUS; direction += Long.BYTES) {
      long neighbour = memory.word(links + direction);
      if (neighbour != links
          && memory.holds(neighbour)
          && memory.pageUp(neighbour) - neighbour == top - links
          && memory.word(neighbour + PREVIOUS - direction) == links) {
        return true;
      }
    }
    return false;
  }

  private static boolean isStack(OwnMemory memory, long start, long end) {
    return start % memory.pageSize() == 0 && end - start <= MAX_STACK && memory.holds(start, end);
  }

  /** The ring's head is a variable of the C library, so there is a way to it in each direction. */
  private Found walk() throws IOException {
    String shortfall = null;
    for (int direction = NEXT; direction <= PREVIOUS; direction += Long.BYTES) {
      try {
        walkToHead(direction);
      } catch (CannotMeasure e) {
        shortfall = CannotMeasure.reason(e);
      }
    }
    return new Found(stacks.build(), shortfall);
  }

  private void walkToHead(int direction) throws IOException {
    long links = firstLinks;
    for (int i = 0; i < MAX_THREADS; i++) {
      addStack(links);
      long next = memory.word(links + direction);
      if (memory.memory().word(next + PREVIOUS - direction) != links) {
        throw OwnMemory.changed();
      }
      if (!isThread(next)) {
        return;
      }
      links = next;
    }
    throw new CannotMeasure("there are more threads than jpages reads");
  }

  private boolean isThread(long links) throws IOException {
    long block = links + linksToBlock;
    if (!memory.holds(links, block + 2 * Long.BYTES)) {
      return false;
    }
    long start = memory.word(block);
    long end = start + memory.word(block + Long.BYTES);
    return start < links && end == memory.pageUp(block) && isStack(memory, start, end);
  }

  private void addStack(long links) throws IOException {
    long start = memory.word(links + linksToBlock);
    stacks.add(start, start + memory.word(links + linksToBlock + Long.BYTES));
  }
}
