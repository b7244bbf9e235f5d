package dev.jpages.internal.room;

import java.io.IOException;

/** The compressed class space, whose end is an OutOfMemoryError. */
final class ClassSpaceRoom implements Resource<JvmUse> {

  @Override
  public String name() {
    return "class space";
  }

  @Override
  public Room roomFor(Demand demand, JvmUse jvm) throws IOException {

    long needed = demand.classSpaceBytes();
    return demand.ofBytes(
        jvm.freeClassSpace(needed),
        needed,
        "of class space is free under -XX:CompressedClassSpaceSize");
  }
}
