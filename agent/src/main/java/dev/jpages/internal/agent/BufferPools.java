package dev.jpages.internal.agent;

import dev.jpages.internal.wire.BufferFormat;
import java.util.concurrent.atomic.AtomicLong;

/**
 * The totals behind the buffer pools' MXBeans, read from their fields. The beans would initialise
 * FileChannelImpl, which loads libnet, and that reads java.net.preferIPv4Stack once and for good.
 */
final class BufferPools {
  private static final String BITS = "java.nio.Bits";
  private static final String ORDINARY = "sun.nio.ch.FileChannelImpl$DefaultUnmapper";
  private static final String SYNCHRONOUS = "sun.nio.ch.FileChannelImpl$SyncUnmapper";

  private final PrivateField directCount = new PrivateField(BITS, "COUNT", AtomicLong.class);
  private final PrivateField directBytes =
      new PrivateField(BITS, "RESERVED_MEMORY", AtomicLong.class);
  private final PrivateField ordinaryCount = new PrivateField(ORDINARY, "count", int.class);
  private final PrivateField ordinaryBytes = new PrivateField(ORDINARY, "totalSize", long.class);
  private final PrivateField synchronousCount = new PrivateField(SYNCHRONOUS, "count", int.class);
  private final PrivateField synchronousBytes =
      new PrivateField(SYNCHRONOUS, "totalSize", long.class);

  BufferPools() throws ReflectiveOperationException {}

  BufferFormat.Pools read() {
    return new BufferFormat.Pools(
        valueOf(directCount),
        valueOf(directBytes),
        (long) ordinaryCount.staticInt() + synchronousCount.staticInt(),
        ordinaryBytes.staticLong() + synchronousBytes.staticLong());
  }

  /** The counter is null until the first direct buffer initialises its class. */
  private static long valueOf(PrivateField counter) {
    return counter.staticValue() instanceof AtomicLong value ? value.get() : 0;
  }
}
