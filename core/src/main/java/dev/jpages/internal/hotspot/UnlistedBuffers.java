package dev.jpages.internal.hotspot;

import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.report.Area;
import dev.jpages.internal.sample.Claim;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Direct buffers that have no cleaner, and so are in no list and no pool. NIO's temporary ones can
 * be found. Of the others, only the classes that make them can.
 */
final class UnlistedBuffers {
  private static final int FIRST_JDK_WITH_UNLISTED_TEMPORARIES = 24;
  private static final int MAX_TEMPORARIES = 1 << 20;

  private final JavaObjects objects;
  private final Classes classes;
  private final GcPauses pauses;
  private final int feature;

  UnlistedBuffers(JavaObjects objects, int feature) throws IOException {
    this.objects = objects;
    classes = objects.classes;
    pauses = objects.pauses();
    this.feature = feature;
  }

  /** The claim on the listed buffers with those that were found, as a lower bound if need be. */
  Claim addTo(Claim listed) throws IOException {
    objects.boot.update();
    Netty netty = new Netty(objects);
    if (!netty.readsObjects() && !hasTemporaries()) {
      // No object is read, so no collection can disturb it.
      return marked(listed, netty);
    }
    long mark = pauses.awaitQuiet();
    Claim claim;
    try {
      claim = marked(hasTemporaries() ? temporaries().addTo(listed) : listed, netty);
    } catch (CannotMeasure e) {
      // A thread ended, or an object moved.
      throw new Disturbed(e);
    }
    if (pauses.cameSince(mark)) {
      throw JavaObjects.moved();
    }
    return claim;
  }

  private Claim marked(Claim claim, Netty netty) throws IOException {
    String unseen = unseen(claim, netty);
    return unseen == null ? claim : Claims.atLeast(claim, unseen + " count as " + Area.NATIVE);
  }

  private boolean hasTemporaries() throws IOException {
    return feature >= FIRST_JDK_WITH_UNLISTED_TEMPORARIES && objects.isUsed(JdkClass.BUFFER_CACHE);
  }

  /** Each thread keeps its own in a thread-local cache, and takes one out for each call. */
  private Buffers temporaries() throws IOException {
    Buffers found = new Buffers(Area.DIRECT_BUFFERS, MAX_TEMPORARIES);
    for (long thread : ThreadStacks.threads(classes.vm)) {
      long cache = cacheOf(objects.handle(classes.vm.address(thread, "JavaThread::_threadObj")));
      if (cache != 0) {
        for (long buffer :
            objects.elements(objects.field(cache, JdkClass.BUFFER_CACHE, "buffers"))) {
          found.add(
              objects.word(buffer + objects.offset(JdkClass.BUFFER, "address")),
              objects.int32(buffer + objects.offset(JdkClass.BUFFER, "capacity")));
        }
      }
    }
    return found;
  }

  private long cacheOf(long thread) throws IOException {
    long map = thread == 0 ? 0 : localsOf(thread);
    if (map == 0) {
      return 0;
    }
    for (long entry : objects.elements(objects.field(map, JdkClass.LOCALS, "table"))) {
      long value = objects.field(entry, JdkClass.LOCAL, "value");
      if (value != 0 && objects.classOf(value) == objects.boot.get(JdkClass.BUFFER_CACHE)) {
        return value;
      }
    }
    return 0;
  }

  /** An update of JDK 25 gave the JDK's own thread-locals a map of their own. */
  private long localsOf(long thread) throws IOException {
    String own = "terminatingThreadLocals";
    if (!objects.fields(objects.boot.get(JdkClass.THREAD_FIELDS)).has(own)) {
      return objects.field(thread, JdkClass.THREAD, "threadLocals");
    }
    long holder = objects.field(thread, JdkClass.THREAD, "holder");
    return holder == 0 ? 0 : objects.field(holder, JdkClass.THREAD_FIELDS, own);
  }

  /** Which buffers the claim may lack; null if there is no sign of any. */
  private @Nullable String unseen(Claim claim, Netty netty) throws IOException {
    if (netty.mayLackCleaners()) {
      return "Netty's buffers without cleaners";
    }
    if (objects.isUsed(JdkClass.SEGMENT_CLEANUP)) {
      return "buffers from an FFM arena";
    }
    // Most services use these for something, so they only speak against a zero.
    if (!claim.ranges().isEmpty()) {
      return null;
    }
    if (hasTemporaries()) {
      return "NIO's temporary buffers that are in use";
    }
    // On JDK 8 the JDK itself uses it.
    return feature > 8 && objects.isUsed(JdkClass.UNSAFE) ? "buffers made through Unsafe" : null;
  }
}
