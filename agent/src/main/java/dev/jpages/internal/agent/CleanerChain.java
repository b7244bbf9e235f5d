package dev.jpages.internal.agent;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * Up to JDK 25: a linked list of Cleaners. It is walked without its lock, which every allocation
 * needs.
 */
final class CleanerChain implements BufferFinder {
  private static final String CLEANER = "jdk.internal.ref.Cleaner";
  private static final int TRAIL = 4096;

  private final PrivateField first = new PrivateField(CLEANER, "first", Object.class);
  private final PrivateField next = new PrivateField(CLEANER, "next", Object.class);
  private final PrivateField thunk = new PrivateField(CLEANER, "thunk", Object.class);
  private final CleanupActions actions = new CleanupActions();

  CleanerChain() throws ReflectiveOperationException {}

  @Override
  public void find(Sink sink) throws IOException {
    Deque<Object> trail = new ArrayDeque<>();
    for (Object cleaner = first.staticValue(); cleaner != null; cleaner = successor(trail)) {
      actions.report(thunk.of(cleaner), sink);
      if (trail.size() == TRAIL) {
        trail.removeFirst();
      }
      trail.addLast(cleaner);
    }
  }

  /**
   * A cleaner that was removed points to itself, so the walk goes on from the last one that is
   * still listed. If none is, the rest stays unplaced.
   */
  @SuppressWarnings("ReferenceEquality")
  private @Nullable Object successor(Deque<Object> trail) {
    for (Object last; (last = trail.peekLast()) != null; trail.removeLast()) {
      Object after = next.of(last);
      if (after != last) {
        return after;
      }
    }
    return null;
  }
}
