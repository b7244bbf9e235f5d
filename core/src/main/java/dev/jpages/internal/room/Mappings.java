package dev.jpages.internal.room;

import java.io.IOException;

/** Mappings. HotSpot crashes when it cannot split one to commit memory or guard a stack. */
final class Mappings implements Resource<Limits> {

  @Override
  public String name() {
    return "mappings";
  }

  @Override
  public Room roomFor(Demand demand, Limits limits) throws IOException {

    long free = limits.numberIn("/proc/sys/vm/max_map_count") - demand.jvmMappings();
    return demand.ofCount(free, demand.mappings(), "mappings are free under vm.max_map_count");
  }
}
