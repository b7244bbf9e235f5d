package dev.jpages.internal.room;

/**
 * The JVM's {@code /tmp}. To fill it, even for a moment, would fail the application's own writes.
 */
public final class TmpSpace implements Resource<TmpSpace.Use> {
  private static final long JAR_BYTES = 4 << 20;
  private static final long INODES = 16;

  /** What the file system has left; {@link Long#MAX_VALUE} for what it does not count. */
  public record Use(long freeBytes, long freeInodes) {}

  TmpSpace() {}

  @Override
  public String name() {
    return "files in its /tmp";
  }

  @Override
  public Room roomFor(Demand demand, Use use) {
    return demand
        .ofBytes(use.freeBytes(), demand.visit().attaches ? JAR_BYTES : 0, "is free in its /tmp")
        .and(demand.ofCount(use.freeInodes(), INODES, "inodes are free in its /tmp"));
  }
}
