package dev.jpages.internal.agent;

import dev.jpages.internal.linux.LinuxProcess;
import dev.jpages.internal.linux.SystemRoot;
import dev.jpages.internal.wire.Rendezvous;
import java.io.File;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.lang.reflect.Method;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How the command calls an agent that stays in the JVM. It is a named pipe that is deleted as soon
 * as it is open, so a JVM that is killed leaves nothing. The command reaches it through {@code
 * /proc/PID/fd}, which the kernel opens to root and the JVM's own user alone.
 */
final class Doorbell implements Runnable {
  private static final int MAX_CALLERS = 8;
  // S_IFIFO, and read and write for the owner.
  private static final int PRIVATE_PIPE = 0x1180;

  private final RandomAccessFile pipe;
  private final List<Thread> conversations = new ArrayList<>();
  private volatile boolean closed;

  private Doorbell(RandomAccessFile pipe) {
    this.pipe = pipe;
  }

  /** Listens in a thread of its own. Null if no pipe can be made. */
  static @Nullable Doorbell install() {
    File name = new File("/tmp", Rendezvous.DOORBELL + Long.toHexString(System.nanoTime()));
    try {
      makePipe(name.toPath());
      try {
        Doorbell doorbell = new Doorbell(new RandomAccessFile(name, "rw"));
        Daemons.start("jpages-doorbell", doorbell);
        return doorbell;
      } finally {
        name.delete();
      }
    } catch (IOException | ReflectiveOperationException | IllegalArgumentException e) {

      return null;
    }
  }

  /** The same, for an agent that has no thread of its own to close it when the JVM exits. */
  static void installUntilExit() {
    Doorbell doorbell = install();
    if (doorbell != null) {
      Runtime.getRuntime()
          .addShutdownHook(new Thread(null, doorbell::close, "jpages-exit", 0, false));
    }
  }

  private static void makePipe(Path path) throws ReflectiveOperationException {
    Method mknod =
        Class.forName("sun.nio.fs.UnixNativeDispatcher")
            .getDeclaredMethod(
                "mknod", Class.forName("sun.nio.fs.UnixPath"), int.class, long.class);
    mknod.setAccessible(true);
    mknod.invoke(null, path, PRIVATE_PIPE, 0L);
  }

  /** A ring is the caller's user id, which names the directory of its pipes. */
  @Override
  public void run() {
    try (pipe) {
      for (int caller = pipe.readInt(); !closed; caller = pipe.readInt()) {
        if (OwnRoom.heapHasAny()) {
          answer(caller);
        }
      }
    } catch (IOException e) {
      // The command finds no doorbell from now on, and takes another way.
    }
  }

  private void answer(int callerUid) {
    for (Thread conversation : List.copyOf(conversations)) {
      if (!conversation.isAlive()) {
        conversations.remove(conversation);
      }
    }
    try {
      if (conversations.size() < MAX_CALLERS) {
        String directory =
            Rendezvous.directory(LinuxProcess.self(SystemRoot.LIVE).pid(), callerUid);
        conversations.add(Pipes.answerIn(new File("/tmp", directory), "jpages-answer"));
      }
    } catch (IOException e) {
      // The caller gets no greeting, and goes on from outside.
    }
  }

  /** Ends the thread, whose read would hold up the JVM's exit by 300 ms. */
  void close() {
    closed = true;
    try {
      pipe.write(new byte[Integer.BYTES]);
    } catch (IOException e) {
      // The thread has ended already.
    }
  }
}
