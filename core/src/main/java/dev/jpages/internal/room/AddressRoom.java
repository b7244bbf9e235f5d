package dev.jpages.internal.room;

import java.io.IOException;

/** {@code ulimit -v}, which counts reserved addresses too. */
final class AddressRoom implements Resource<Limits> {

  @Override
  public String name() {
    return "address space";
  }

  @Override
  public Room roomFor(Demand demand, Limits limits) throws IOException {

    long limit = limits.rlimit("address space");
    if (limit == Limits.NONE) {
      return Room.ENOUGH;
    }
    return demand.ofBytes(
        limit - limits.statusBytes("VmSize"),
        demand.addressSpaceBytes(),
        "of address space is free under ulimit -v");
  }
}
