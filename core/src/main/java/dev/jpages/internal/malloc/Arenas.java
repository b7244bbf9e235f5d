package dev.jpages.internal.malloc;

import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.linux.Mapping;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The ring of glibc's arenas.
 *
 * @param shortfall why some of the threads' arenas are missing; null if none is
 */
record Arenas(Arena main, List<Arena> ofThreads, @Nullable String shortfall) {
  // glibc makes up to eight for each core.
  private static final int MAX_ARENAS = 8192;

  /** Null if glibc's malloc has never run in the process. */
  static @Nullable Arenas find(OwnMemory memory, Mapping variables) throws IOException {
    Arena main = findMain(memory, variables);
    if (main == null) {
      return null;
    }
    List<Arena> ofThreads = new ArrayList<>();
    try {
      for (long next = main.next(); next != main.address(); ) {
        if (ofThreads.size() == MAX_ARENAS) {
          throw new CannotMeasure("the list of arenas has no end");
        }
        Arena arena = Arena.at(memory, next);
        ofThreads.add(arena);
        next = arena.next();
      }
      return new Arenas(main, ofThreads, null);
    } catch (CannotMeasure e) {
      return new Arenas(main, ofThreads, CannotMeasure.reason(e));
    }
  }

  /** No symbol names the main arena. Its last bin is the last empty one in libc's variables. */
  private static @Nullable Arena findMain(OwnMemory memory, Mapping variables) throws IOException {
    long last = variables.end() - Arena.LAST_LINKS_TO_NEXT - Long.BYTES;
    for (long links = last; links >= variables.start(); links -= Long.BYTES) {
      if (Arena.isEmptyBin(memory, links)) {
        return endingAt(memory, links);
      }
    }
    return null;
  }

  /** The next arena of the ring, which may be the main one itself, shows the layout. */
  private static Arena endingAt(OwnMemory memory, long lastLinks) throws IOException {
    Arena next = Arena.at(memory, memory.word(lastLinks + Arena.LAST_LINKS_TO_NEXT));
    long distance = lastLinks - Chunk.FORWARD - next.bin(Arena.LAST_BIN);
    return new Arena(memory, next.address() + distance, next.topField() + distance);
  }

  long systemBytes() throws IOException {
    long bytes = main.systemBytes();
    for (Arena arena : ofThreads) {
      bytes += arena.systemBytes();
    }
    return bytes;
  }
}
