package dev.jpages.internal.room;

import java.io.IOException;

/** Metaspace. Its threshold starts a collection, which Serial and Parallel make a full one. */
final class MetaspaceRoom implements Resource<JvmUse> {

  @Override
  public String name() {
    return "metaspace";
  }

  @Override
  public Room roomFor(Demand demand, JvmUse jvm) throws IOException {

    JvmUse.Metaspace use = jvm.metaspace();
    long needed = demand.metaspaceBytes();
    return demand
        .ofBytes(
            use.maxBytes() - use.committedBytes(),
            needed,
            "of metaspace is free under -XX:MaxMetaspaceSize")
        .and(
            demand.ofBytes(
                use.thresholdBytes() - use.committedBytes(),
                needed,
                "of metaspace is free before the JVM collects it"));
  }
}
