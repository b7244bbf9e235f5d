package dev.jpages.internal.room;

import java.io.IOException;

/** The compressed class space, whose end is an OutOfMemoryError. */
final class ClassSpaceRoom implements Resource<JvmUse> {
  // The boot loader holds a chunk of this size, whose uncommitted end no other loader can have.
  private static final long BOOT_CHUNK_BYTES = 256 << 10;

  @Override
  public String name() {
    return "class space";
  }

  @Override
  public Room roomFor(Demand demand, JvmUse jvm) throws IOException {

    long needed = demand.classSpaceBytes();
    return demand.ofBytes(
        jvm.freeClassSpace(needed + BOOT_CHUNK_BYTES) - BOOT_CHUNK_BYTES,
        needed,
        "of class space is free under -XX:CompressedClassSpaceSize");
  }
}
