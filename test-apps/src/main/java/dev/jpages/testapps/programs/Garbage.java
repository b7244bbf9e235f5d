package dev.jpages.testapps.programs;

import dev.jpages.testapps.targets.Idle;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;

/** Holds 32 MiB, and fills eden with garbage until a young collection is nearly due. */
public final class Garbage {
  private static final Object[] LATEST = new Object[1];

  private Garbage() {}

  public static void main(String[] arguments) throws IOException {
    Idle.hold(32);
    System.gc();
    for (MemoryPoolMXBean pool : ManagementFactory.getMemoryPoolMXBeans()) {
      while (pool.getName().contains("Eden")
          && pool.getUsage().getCommitted() - pool.getUsage().getUsed() > 3 << 20) {
        LATEST[0] = new byte[16 << 10];
      }
    }
    Idle.serve();
  }
}
