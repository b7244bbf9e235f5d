package dev.jpages.internal.room;

/**
 * What the agent is about to do in a JVM, and the room that it demands for that. Each demand is at
 * least twice what the visit takes, which the tests measure. Sizes are in KiB. Most of the memory
 * is for the JIT compiler, which any visit may wake.
 */
public enum Visit {
  /** The agent is loaded, and lists the buffers. */
  ATTACH("an attach", true, 32_768, 4096, 2048, 512, 1024),

  /** The agent is loaded, and reads the JVM's tables or its pages. */
  ATTACH_AND_SAMPLE("an attach", true, 65_536, 20_480, 8192, 1024, 4096),

  /** An agent that is there already lists the buffers. */
  LIST("a request to the agent", false, 24_576, 2048, 512, 256, 256),

  /** An agent that is there already takes its first sample. */
  FIRST_SAMPLE("a first sample", false, 49_152, 16_384, 6144, 1024, 3072),

  /** The same with all its classes loaded. */
  LATER_SAMPLE("a sample", false, 32_768, 6144, 512, 256, 1024);

  final String noun;
  final boolean attaches;
  final long memory;
  final long heap;
  final long metaspace;
  final long classSpace;
  final long code;

  Visit(
      String noun,
      boolean attaches,
      long memory,
      long heap,
      long metaspace,
      long classSpace,
      long code) {
    this.noun = noun;
    this.attaches = attaches;
    this.memory = memory << 10;
    this.heap = heap << 10;
    this.metaspace = metaspace << 10;
    this.classSpace = classSpace << 10;
    this.code = code << 10;
  }

  /** Whether the agent then holds the JVM's mappings and buffers in its heap. */
  public boolean samples() {
    return this != ATTACH && this != LIST;
  }
}
