package dev.jpages.internal.room;

import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.report.Sizes;
import org.jspecify.annotations.Nullable;

/**
 * The room that one visit to one JVM demands of each resource.
 *
 * @param jvmMappings the mappings that the JVM has
 * @param jvmBuffers its direct and mapped buffers, as far as they are known
 * @param stackBytes the size of its threads' stacks; null if that is unknown
 */
public record Demand(Visit visit, long jvmMappings, long jvmBuffers, @Nullable Long stackBytes) {
  private static final long BYTES_PER_MAPPING = 1024;
  private static final long BYTES_PER_BUFFER = 128;
  // glibc reserves this for a new thread's arena, and HotSpot for a new node of metaspace.
  private static final long RESERVATION_BYTES = 64 << 20;

  public long memoryBytes() {
    return visit.memory + sampleBytes();
  }

  public long heapBytes() {
    return visit.heap + sampleBytes();
  }

  public long metaspaceBytes() {
    return visit.metaspace;
  }

  public long classSpaceBytes() {
    return visit.classSpace;
  }

  public long codeBytes() {
    return visit.code;
  }

  /** HotSpot's attach listener, the agent's thread, and the compiler threads that they may wake. */
  public long tasks() {
    return visit.attaches ? 8 : 4;
  }

  public long files() {
    return visit.attaches ? 32 : 16;
  }

  public long mappings() {
    return visit.attaches ? 128 : 64;
  }

  /** Private memory that is writable, touched or not. */
  public long commitBytes() throws CannotMeasure {
    return 2 * memoryBytes() + listenerStackBytes();
  }

  public long addressSpaceBytes() throws CannotMeasure {
    return (visit.attaches ? 8 : 4) * RESERVATION_BYTES + commitBytes();
  }

  public long cpuSeconds() {
    return 5;
  }

  private long sampleBytes() {
    return visit.samples() ? jvmMappings * BYTES_PER_MAPPING + jvmBuffers * BYTES_PER_BUFFER : 0;
  }

  private long listenerStackBytes() throws CannotMeasure {
    if (!visit.attaches) {
      return 0;
    }
    if (stackBytes == null) {
      throw new CannotMeasure("the size of the JVM's stacks is unknown");
    }
    return 2 * stackBytes;
  }

  /**
   * Holds a number of things against the demand for them; {@code what} is as "file descriptors are
   * free".
   */
  Room ofCount(long free, long needed, String what) {
    return free >= needed
        ? Room.ENOUGH
        : tooLittle(Math.max(0, free) + " " + what, Long.toString(needed));
  }

  /** The same for bytes; {@code what} is as "of heap is free". */
  Room ofBytes(long free, long needed, String what) {
    return free >= needed
        ? Room.ENOUGH
        : tooLittle(Sizes.text(Math.max(0, free)) + " " + what, Sizes.text(needed));
  }

  private Room tooLittle(String free, String needed) {
    return new Room(Room.Kind.TOO_LITTLE, free + ", and " + visit.noun + " needs " + needed);
  }
}
