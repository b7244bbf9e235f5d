package dev.jpages.internal.hotspot;

import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.sample.Claim;
import java.io.IOException;

/**
 * Finds the direct and mapped buffers from outside, in the JDK's list of the actions that will free
 * them. The pools' own totals are the witness of the walk.
 */
final class BufferWalk {
  private final JavaObjects objects;
  private final GcPauses pauses;

  BufferWalk(JavaObjects objects) throws IOException {
    this.objects = objects;
    pauses = objects.pauses();
  }

  Layout addTo(Layout layout) throws IOException {
    objects.boot.update();
    CleanupActions found = new CleanupActions(objects);
    long mark = pauses.awaitQuiet();
    Totals before = totals(mark);
    IOException failure = null;
    try {
      walk(found);
    } catch (IOException e) {
      failure = e;
    }
    if (pauses.cameSince(mark)) {
      failure = JavaObjects.moved();
    }
    Totals after = totals(pauses.awaitQuiet());
    Claim direct = claim(found.direct, before.direct().min(after.direct()));
    Claim mapped = claim(found.mapped, before.mapped().min(after.mapped()));
    // Most collections leave old cleaners where they are.
    if (failure == null || (before.match(found) && after.match(found))) {
      return layout.with(direct).with(mapped);
    }
    if (exceeds(found.direct, before.direct(), after.direct())
        || exceeds(found.mapped, before.mapped(), after.mapped())) {
      throw JavaObjects.moved();
    }
    String reason = CannotMeasure.reason(failure);
    Layout partial =
        layout.with(Claims.atLeast(direct, reason)).with(Claims.atLeast(mapped, reason));
    return failure instanceof Disturbed && found.wasQuick() ? partial.asDisturbed() : partial;
  }

  private void walk(CleanupActions found) throws IOException {
    if (objects.isUsed(JdkClass.PHANTOM_CLEANER)) {
      CleanerArrays.walk(objects, found);
    } else if (objects.isUsed(JdkClass.CLEANER)) {
      new CleanerChain(objects).walk(found);
    }
  }

  private Totals totals(long mark) throws IOException {
    try {
      Totals totals = new Totals(PoolTotals.direct(objects), PoolTotals.mapped(objects));
      if (!pauses.cameSince(mark)) {
        return totals;
      }
    } catch (CannotMeasure e) {
      if (!pauses.cameSince(mark)) {
        throw e;
      }
    }
    throw JavaObjects.moved();
  }

  private static Claim claim(Buffers found, PoolTotals pool) {
    return found.claim(pool.count(), pool.bytes());
  }

  /** A disturbed walk that found more than there was is no lower bound. */
  private static boolean exceeds(Buffers found, PoolTotals before, PoolTotals after) {
    return found.count() > Math.max(before.count(), after.count())
        || found.bytes() > Math.max(before.bytes(), after.bytes());
  }

  private record Totals(PoolTotals direct, PoolTotals mapped) {
    boolean match(CleanupActions found) {
      return direct.count() == found.direct.count()
          && direct.bytes() == found.direct.bytes()
          && mapped.count() == found.mapped.count()
          && mapped.bytes() == found.mapped.bytes();
    }
  }
}
