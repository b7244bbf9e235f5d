package dev.jpages.internal.malloc;

/** The layout of glibc's {@code malloc_chunk} on 64-bit systems. */
final class Chunk {
  static final int SIZE = 8;
  static final int FORWARD = 16;
  static final int BACK = 24;

  /** The two size words that every chunk starts with. Chunks are aligned to this too. */
  static final int HEADER = 16;

  /** A free chunk also holds four links. */
  static final int FREE_HEADER = 48;

  static final long PREV_INUSE = 1;
  static final long IS_MMAPPED = 2;
  static final long FLAGS = 15;

  private Chunk() {}

  static long size(long sizeWord) {
    return sizeWord & ~FLAGS;
  }
}
