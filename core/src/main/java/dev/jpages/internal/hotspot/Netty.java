package dev.jpages.internal.hotspot;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * Tells whether a JVM runs a Netty that makes direct buffers without cleaners. Its classes are told
 * by the ends of their names, since it is often relocated into another package.
 */
final class Netty {
  private static final String ERROR = "/util/internal/OutOfDirectMemoryError";
  private static final String THREAD = "/util/concurrent/FastThreadLocalThread";
  private static final String PLATFORM = "/util/internal/PlatformDependent";
  private static final String SWITCH = "USE_DIRECT_BUFFER_NO_CLEANER";
  private static final String STRATEGY = "CLEANER";
  private static final int NEIGHBOURS = 64;

  private final JavaObjects objects;
  private final Classes classes;

  // One for each copy of Netty. A subclass of a JDK class is quick to find.
  private final List<Long> errors;

  Netty(JavaObjects objects) throws IOException {
    this.objects = objects;
    classes = objects.classes;
    errors = subclassesNamed(JdkClass.OUT_OF_MEMORY, ERROR);
  }

  /** Whether {@link #mayLackCleaners} reads objects, which a collection can move. */
  boolean readsObjects() {
    return !errors.isEmpty();
  }

  boolean mayLackCleaners() throws IOException {
    for (long error : errors) {
      long platform = platformOf(error);
      if (!classes.isInitialised(platform) || !usesCleaners(platform)) {
        return true;
      }
    }
    // Without the verifier the error is not loaded.
    return errors.isEmpty() && !subclassesNamed(JdkClass.THREAD, THREAD).isEmpty();
  }

  private List<Long> subclassesNamed(JdkClass type, String ending) throws IOException {
    List<Long> named = new ArrayList<>();
    for (long klass : classes.subclasses(objects.boot.get(type))) {
      if (classes.name(klass).endsWith(ending)) {
        named.add(klass);
      }
    }
    return named;
  }

  /** The verifier loads the error for this class, so it was loaded just before. 0 if it is not. */
  private long platformOf(long error) throws IOException {
    long klass = error;
    for (int i = 0; i < NEIGHBOURS && klass != 0; i++) {
      if (classes.name(klass).endsWith(PLATFORM)) {
        return klass;
      }
      klass = classes.older(klass);
    }
    return 0;
  }

  /**
   * Netty 4.1 has a switch. Later 4.2 has only a strategy, and two of those use the JDK's buffers.
   */
  private boolean usesCleaners(long platform) throws IOException {
    JavaFields fields = objects.fields(platform);
    if (fields.has(SWITCH)) {
      return !objects.isTrue(objects.staticField(platform, SWITCH));
    }
    if (!fields.has(STRATEGY)) {
      return false;
    }
    String name =
        classes.name(objects.classOf(objects.reference(objects.staticField(platform, STRATEGY))));
    return name.endsWith("/CleanerJava9") || name.endsWith("/CleanerJava6");
  }
}
