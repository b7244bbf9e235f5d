package dev.jpages.internal.hotspot;

import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.report.Area;
import java.io.IOException;
import java.util.List;

/** Reads the address and size of each buffer out of the action that will free it. */
final class CleanupActions {
  static final List<JdkClass> UNMAPPERS =
      List.of(JdkClass.UNMAPPER, JdkClass.DEFAULT_UNMAPPER, JdkClass.SYNC_UNMAPPER);

  static final int MAX_ACTIONS = 4_000_000;
  private static final long MAX_NANOS = 5_000_000_000L;
  private static final long QUICK_NANOS = 2_000_000_000L;
  private static final int ACTIONS_PER_CLOCK_READ = 1024;

  /** Where the fields are in the objects of one class. */
  private record Offsets(long address, long size) {
    static Offsets of(JavaObjects objects, JdkClass type) throws IOException {
      return objects.isUsed(type)
          ? new Offsets(objects.offset(type, "address"), objects.offset(type, "size"))
          : new Offsets(0, 0);
    }
  }

  final Buffers direct = new Buffers(Area.DIRECT_BUFFERS, MAX_ACTIONS);
  final Buffers mapped = new Buffers(Area.MAPPED_BUFFERS, MAX_ACTIONS);

  private final JavaObjects objects;
  private final Offsets deallocator;
  private final Offsets unmapper;
  private final long began = System.nanoTime();
  private int count;

  CleanupActions(JavaObjects objects) throws IOException {
    this.objects = objects;
    deallocator = Offsets.of(objects, JdkClass.DEALLOCATOR);
    unmapper = Offsets.of(objects, JdkClass.UNMAPPER);
  }

  /** Whether a report has the time to walk the list again. */
  boolean wasQuick() {
    return System.nanoTime() - began < QUICK_NANOS;
  }

  /** Passes over an action that frees something else. Throws when the walk has had its share. */
  void add(long action) throws IOException {
    if (++count > MAX_ACTIONS
        || (count % ACTIONS_PER_CLOCK_READ == 0 && System.nanoTime() - began > MAX_NANOS)) {
      throw new CannotMeasure("there are too many buffers to read them all");
    }
    long klass = objects.classOf(action);
    if (klass == 0) {
      throw JavaObjects.moved();
    }
    if (klass == objects.boot.get(JdkClass.DEALLOCATOR)) {
      add(action, deallocator, direct);
    } else if (isUnmapper(klass)) {
      add(action, unmapper, mapped);
    }
  }

  private void add(long action, Offsets offsets, Buffers pool) throws IOException {
    if (offsets.address() != 0) {
      pool.add(objects.word(action + offsets.address()), objects.word(action + offsets.size()));
    }
  }

  private boolean isUnmapper(long klass) {
    for (JdkClass type : UNMAPPERS) {
      if (klass == objects.boot.get(type)) {
        return true;
      }
    }
    return false;
  }
}
