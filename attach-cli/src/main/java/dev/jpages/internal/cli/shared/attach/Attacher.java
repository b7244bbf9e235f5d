package dev.jpages.internal.cli.shared.attach;

import dev.jpages.internal.cli.shared.libc.Connection;
import dev.jpages.internal.cli.shared.libc.Deadline;
import dev.jpages.internal.cli.shared.libc.Descriptor;
import dev.jpages.internal.cli.shared.libc.Libc;
import dev.jpages.internal.cli.shared.libc.UnixSocket;
import dev.jpages.internal.hotspot.Locator;
import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.linux.LinuxProcess;
import dev.jpages.internal.linux.Snapshot;
import dev.jpages.internal.room.Visit;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Gets a connection to the agent in a JVM: to the one that it started with, or to one loaded now.
 * Nothing is sent to the JVM before the guard has found room in it.
 */
public final class Attacher {
  private static final int LOCK_EX_NB = 2 | 4;
  private static final long GREETING_MILLIS = 3000;

  private final TargetTmp tmp;
  private final Locator locator;
  private final boolean samples;
  private final Deadline deadline;

  private Attacher(TargetTmp tmp, Locator locator, Question question, Deadline deadline) {
    this.tmp = tmp;
    this.locator = locator;
    this.deadline = deadline;
    samples = question != Question.BUFFERS;
  }

  /**
   * There is room for the question when this returns. A failure reads on from "without the agent:
   * ".
   */
  @SuppressWarnings("try")
  public static AgentClient connect(
      LinuxProcess process, Locator locator, Question question, Deadline deadline)
      throws IOException {
    try (TargetTmp tmp = new TargetTmp(process);
        ExitDelay delay = new ExitDelay(deadline);
        Descriptor lock = lock(process, deadline)) {
      return new Attacher(tmp, locator, question, deadline).connect();
    }
  }

  /** The lock is on the process's own directory: it needs no file, and ends with its holder. */
  private static Descriptor lock(LinuxProcess process, Deadline deadline) throws CannotMeasure {
    Descriptor lock =
        Descriptor.open(process.path("").toString(), Libc.O_DIRECTORY, "it has exited");
    if (!deadline.await(() -> Libc.call("flock", lock.number(), LOCK_EX_NB) != -Libc.EAGAIN)) {
      lock.close();
      throw new CannotMeasure("another jpages is attaching to it");
    }
    return lock;
  }

  private AgentClient connect() throws IOException {
    long pid = tmp.process.pid();
    try (Descriptor doorbell = ResidentAgent.doorbell(tmp, deadline)) {
      if (doorbell != null) {
        return new AgentClient(call(doorbell), pid, false);
      }
    }
    if (ResidentAgent.hasSocket(tmp)) {
      new RoomCheck(Snapshot.of(tmp.process), locator, Visit.ATTACH_AND_SAMPLE)
          .beforeRequest(deadline);
      UnixSocket socket = ResidentAgent.connectToSocket(tmp, deadline);
      if (socket != null) {
        return new AgentClient(socket.connection(), pid, true);
      }
    }
    return new AgentClient(attach(), pid, false);
  }

  private Connection call(Descriptor doorbell) throws IOException {
    RoomCheck room =
        new RoomCheck(Snapshot.of(tmp.process), locator, samples ? Visit.FIRST_SAMPLE : Visit.LIST);
    room.beforeRequest(deadline);
    room.beforeWriting(tmp);
    try (Staging staging = new Staging(tmp)) {
      staging.makePipes();
      ResidentAgent.ring(doorbell, deadline);
      return greeted(staging.awaitAgent(deadline), "its agent did not answer in time");
    }
  }

  private Connection attach() throws IOException {
    Snapshot snapshot = Snapshot.of(tmp.process);
    AttachConditions conditions = new AttachConditions(snapshot, locator);
    conditions.requireAttachable();
    conditions.awaitRunning(deadline);
    AttachListener listener = new AttachListener(tmp, deadline);
    RoomCheck room =
        new RoomCheck(snapshot, locator, samples ? Visit.ATTACH_AND_SAMPLE : Visit.ATTACH);
    room.beforeWriting(tmp);
    room.beforeSignal(listener, deadline);
    listener.start(conditions);
    // Before the files are replaced, so that a load of a jpages that was killed is over by then.
    listener.requireAgentsAllowed();
    room.beforeLoad(listener);
    try (Staging staging = new Staging(tmp)) {
      staging.makePipes();
      staging.writeJar();
      listener.load(staging.innerPath() + "/" + AgentJar.NAME, "attach=" + staging.innerPath());
      return greeted(
          staging.awaitAgent(Deadline.after(Math.min(GREETING_MILLIS, deadline.millisLeft()))),
          "the agent could not start in it, as under a security manager");
    }
  }

  private static Connection greeted(@Nullable Connection connection, String otherwise)
      throws CannotMeasure {
    if (connection == null) {
      throw new CannotMeasure(otherwise);
    }
    return connection;
  }
}
