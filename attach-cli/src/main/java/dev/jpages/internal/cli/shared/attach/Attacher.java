package dev.jpages.internal.cli.shared.attach;

import dev.jpages.internal.cli.shared.libc.Deadline;
import dev.jpages.internal.cli.shared.libc.Descriptor;
import dev.jpages.internal.cli.shared.libc.Libc;
import dev.jpages.internal.cli.shared.libc.UnixSocket;
import dev.jpages.internal.hotspot.Locator;
import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.linux.LinuxProcess;
import dev.jpages.internal.wire.Request;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;

/**
 * Gets a connection to the agent in a JVM: to the one that it started with, or to one loaded now.
 */
public final class Attacher {
  private static final int LOCK_EX_NB = 2 | 4;

  private static final long YOUNG_MILLIS = 30_000;

  private Attacher() {}

  /** Throws with a reason that reads on from "without the agent: ". */
  public static AgentClient connect(LinuxProcess process, Locator locator, Deadline deadline)
      throws IOException {
    String standstill = ProcessState.standstill(process);
    if (standstill != null) {
      throw new CannotMeasure(standstill);
    }
    Preflight preflight = new Preflight(process, locator);
    preflight.requireRoom();
    try (TargetTmp tmp = new TargetTmp(process)) {
      UnixSocket resident = connectToResident(tmp, deadline);
      if (resident != null) {
        return new AgentClient(resident, process.pid());
      }
      preflight.requireAttachable();
      return new AgentClient(attachUndisturbed(tmp, preflight, deadline), process.pid());
    }
  }

  private static @Nullable UnixSocket connectToResident(TargetTmp tmp, Deadline deadline) {
    String name = Request.residentDirectory(tmp.innerPid);
    // In a JVM that has only just started, the agent may not have got that far.
    if (ProcessState.ageMillis(tmp.process) < YOUNG_MILLIS
        && JvmThreads.hasAgentThread(tmp.process)) {
      Deadline soon = Deadline.after(Math.min(2000, deadline.millisLeft() / 4));
      while (!tmp.has(name) && !soon.hasPassed()) {
        soon.pause(10);
      }
    }
    if (!tmp.has(name)) {
      return null;
    }
    try (Descriptor directory = TargetTmp.openDirectory(tmp.resolve(name), name)) {
      Path socket = directory.path().resolve("socket");
      // The agent makes the directory at once, and the socket a moment later.
      Deadline soon = Deadline.after(Math.min(2000, deadline.millisLeft() / 2));
      while (!Files.exists(socket, LinkOption.NOFOLLOW_LINKS) && !soon.hasPassed()) {
        soon.pause(10);
      }
      return tmp.connect(socket, deadline);
    } catch (IOException leftByAnotherJvm) {
      return null;
    }
  }

  /**
   * On Ctrl-C the attach gets a second to finish: files that vanish under the JVM would make it
   * print.
   */
  private static UnixSocket attachUndisturbed(TargetTmp tmp, Preflight preflight, Deadline deadline)
      throws IOException {
    CountDownLatch done = new CountDownLatch(1);
    Thread hook =
        new Thread() {
          @Override
          public void run() {
            deadline.shortenTo(1000);
            Deadline patience = Deadline.after(3000);
            while (done.getCount() > 0 && !patience.hasPassed()) {
              patience.pause(5);
            }
          }
        };
    try {
      Runtime.getRuntime().addShutdownHook(hook);
    } catch (IllegalStateException e) {
      throw new CannotMeasure("jpages is exiting", e);
    }
    try {
      return attach(tmp, preflight, deadline);
    } finally {
      done.countDown();
    }
  }

  private static UnixSocket attach(TargetTmp tmp, Preflight preflight, Deadline deadline)
      throws IOException {
    LinuxProcess process = tmp.process;
    // The lock is on the process's own directory: it needs no file, and ends with its holder.
    try (Descriptor lock =
            Descriptor.open(process.path("").toString(), Libc.O_DIRECTORY, "it has exited");
        Staging staging = new Staging(tmp)) {
      while (Libc.call("flock", lock.number(), LOCK_EX_NB) == -Libc.EAGAIN) {
        if (!deadline.pause(5)) {
          throw new CannotMeasure("another jpages is attaching to it");
        }
      }
      preflight.awaitRunning(deadline);
      AttachListener listener = new AttachListener(tmp, deadline);
      // With a listener, ask first, so that a load of a killed jpages is over before its files go.
      // Without, write first, so that a full /tmp costs no signal.
      UnixSocket server = listener.isUp() ? null : staging.prepare();
      listener.start(preflight);
      listener.requireAgentsAllowed();
      if (server == null) {
        server = staging.prepare();
      }
      listener.load(staging.innerPath() + "/" + AgentJar.NAME, "attach=" + staging.innerPath());
      // The agent connects before the load returns.
      for (UnixSocket peer;
          !deadline.hasPassed() && (peer = server.accept(Deadline.after(0))) != null;
          peer.close()) {
        if (peer.peerPid() == process.pid()) {
          return peer;
        }
      }
      throw new CannotMeasure(
          "the agent could not start in it, as under a security manager or a limit on threads or"
              + " files");
    }
  }
}
