package dev.jpages.internal.room;

import java.io.IOException;

/** Memory, under the cgroups and on the host. Past a limit the kernel kills the JVM. */
final class Memory implements Resource<Limits> {

  @Override
  public String name() {
    return "memory";
  }

  @Override
  public Room roomFor(Demand demand, Limits limits) throws IOException {

    MemorySupply supply = MemorySupply.of(limits);
    return demand.ofBytes(
        supply.freeBytes(), demand.memoryBytes(), "of memory is free " + supply.where());
  }
}
