package dev.jpages.internal.hotspot;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;

/**
 * Up to JDK 25, each buffer has a Cleaner in a doubly linked list. New ones come in at its head,
 * and one that is removed points to itself.
 */
final class CleanerChain {
  private static final int TRAIL = 4096;
  private static final int MAX_STUMBLES_IN_A_ROW = 200;

  private final JavaObjects objects;
  private final long klass;
  private final long nextOffset;
  private final long previousOffset;
  private final long actionOffset;

  // The last cleaners that were read, to go on from when one is removed under the walk.
  private final Deque<Long> trail = new ArrayDeque<>();
  private boolean trailReachesHead = true;

  CleanerChain(JavaObjects objects) throws IOException {
    this.objects = objects;
    klass = objects.boot.get(JdkClass.CLEANER);
    nextOffset = objects.offset(JdkClass.CLEANER, "next");
    previousOffset = objects.offset(JdkClass.CLEANER, "prev");
    actionOffset = objects.offset(JdkClass.CLEANER, "thunk");
  }

  void walk(CleanupActions actions) throws IOException {
    int stumbles = 0;
    for (long cleaner = next(); cleaner != 0; cleaner = next()) {
      if (followsTrail(cleaner)) {
        actions.add(objects.reference(cleaner + actionOffset));
        extendTrail(cleaner);
        stumbles = 0;
      } else if (++stumbles < MAX_STUMBLES_IN_A_ROW) {
        objects.forget();
        dropRemovedFromTrail();
      } else {
        throw changed();
      }
    }
    // Memory that the collector has cleared looks like the end of the list.
    if (!trail.isEmpty() && objects.classOf(trail.getLast()) != klass) {
      throw JavaObjects.moved();
    }
  }

  private long next() throws IOException {
    long field =
        trail.isEmpty() ? objects.staticField(klass, "first") : trail.getLast() + nextOffset;
    return objects.reference(field, JdkClass.CLEANER);
  }

  /** The link back shows that the two are still neighbours, so no cleaner is read twice. */
  private boolean followsTrail(long cleaner) throws IOException {
    long previous = objects.reference(cleaner + previousOffset);
    return previous != cleaner && (trail.isEmpty() || previous == trail.getLast());
  }

  private void extendTrail(long cleaner) {
    if (trail.size() == TRAIL) {
      trail.removeFirst();
      trailReachesHead = false;
    }
    trail.addLast(cleaner);
  }

  private void dropRemovedFromTrail() throws IOException {
    while (!trail.isEmpty() && next() == trail.getLast()) {
      trail.removeLast();
    }
    if (trail.isEmpty() && !trailReachesHead) {
      throw changed();
    }
  }

  private static Disturbed changed() {
    return new Disturbed("the list of buffers changed too fast to be read to its end");
  }
}
