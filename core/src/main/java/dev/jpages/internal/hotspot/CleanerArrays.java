package dev.jpages.internal.hotspot;

import java.io.IOException;
import java.util.Arrays;

/** From JDK 26, each buffer has a cleaner in one of a list of arrays. */
final class CleanerArrays {
  private static final int MAX_ARRAYS = 1024;

  private CleanerArrays() {}

  static void walk(JavaObjects objects, CleanupActions actions) throws IOException {
    long[] cleaners = cleaners(objects);
    // A removal moves the newest cleaner into the hole, so one may have been seen twice.
    Arrays.sort(cleaners);
    long klass = objects.boot.get(JdkClass.PHANTOM_CLEANER);
    long actionOffset = objects.offset(JdkClass.PHANTOM_CLEANER, "action");
    for (int i = 0; i < cleaners.length; i++) {
      if (objects.classOf(cleaners[i]) != klass) {
        throw JavaObjects.moved();
      }
      if (i == 0 || cleaners[i] != cleaners[i - 1]) {
        actions.add(objects.reference(cleaners[i] + actionOffset));
      }
    }
  }

  /** The newest first, since only they move within the arrays. */
  private static long[] cleaners(JavaObjects objects) throws IOException {
    long owner = objects.boot.get(JdkClass.BUFFER_CLEANER);
    long list = objects.reference(objects.staticField(owner, "cleanerList"), JdkClass.CLEANER_LIST);
    long head = list + objects.offset(JdkClass.CLEANER_LIST, "head");
    long node = objects.reference(head, JdkClass.CLEANER_NODE);
    long nextOffset = objects.offset(JdkClass.CLEANER_NODE, "next");
    long arrayOffset = objects.offset(JdkClass.CLEANER_NODE, "arr");
    long[] all = new long[0];
    int count = 0;
    for (int arrays = 0;
        node != 0 && arrays < MAX_ARRAYS && count < CleanupActions.MAX_ACTIONS;
        arrays++) {
      long next = objects.reference(node + nextOffset, JdkClass.CLEANER_NODE);
      long[] some = objects.elements(objects.reference(node + arrayOffset));
      if (count + some.length > all.length) {
        all = Arrays.copyOf(all, 2 * (count + some.length));
      }
      System.arraycopy(some, 0, all, count, some.length);
      count += some.length;
      node = next;
    }
    return Arrays.copyOf(all, count);
  }
}
