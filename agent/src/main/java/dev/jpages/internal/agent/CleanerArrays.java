package dev.jpages.internal.agent;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * From JDK 26: a list of arrays in BufferCleaner. Its lock is held for the copy of one array at a
 * time.
 */
final class CleanerArrays implements BufferFinder {
  private static final String CLEANER = "java.nio.BufferCleaner";
  private static final String NODE = CLEANER + "$CleanerList$Node";

  private final PrivateField list = new PrivateField(CLEANER, "cleanerList", Object.class);
  private final PrivateField head =
      new PrivateField(CLEANER + "$CleanerList", "head", Object.class);
  private final PrivateField array = new PrivateField(NODE, "arr", Object[].class);
  private final PrivateField size = new PrivateField(NODE, "size", int.class);
  private final PrivateField next = new PrivateField(NODE, "next", Object.class);
  private final PrivateField action =
      new PrivateField(CLEANER + "$PhantomCleaner", "action", Object.class);
  private final CleanupActions actions = new CleanupActions();

  CleanerArrays() throws ReflectiveOperationException {}

  @Override
  public void find(Sink sink) throws IOException {
    Object cleaners = list.staticValue();
    if (cleaners == null) {
      return;
    }
    // A removal moves the newest entry into the hole. All arrays are copied before the slow part,
    // so few can move.
    List<Object[]> copies = new ArrayList<>();
    long room = FreeHeap.bytes() / 64;
    for (Object node = head.of(cleaners); node != null && room > 0; ) {
      synchronized (cleaners) {
        Object[] copy = Arrays.copyOf((Object[]) requireNonNull(array.of(node)), size.intOf(node));
        copies.add(copy);
        room -= copy.length + 1;
        node = next.of(node);
      }
    }
    for (Object[] copy : copies) {
      for (Object cleaner : copy) {
        if (action.isIn(cleaner)) {
          actions.report(action.of(cleaner), sink);
        }
      }
    }
  }
}
