package dev.jpages.internal.cli.shared.observe;

import dev.jpages.internal.cli.shared.attach.AgentClient;
import dev.jpages.internal.cli.shared.attach.Attacher;
import dev.jpages.internal.cli.shared.attach.ProcessState;
import dev.jpages.internal.cli.shared.attach.Question;
import dev.jpages.internal.cli.shared.attach.RoomCheck;
import dev.jpages.internal.cli.shared.libc.Deadline;
import dev.jpages.internal.cli.shared.libc.JnaScan;
import dev.jpages.internal.hotspot.Locator;
import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.linux.LinuxProcess;
import dev.jpages.internal.linux.Snapshot;
import dev.jpages.internal.room.NoRoom;
import dev.jpages.internal.sample.Evidence;
import java.io.Closeable;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * The agent's part in the reports on one JVM. It attaches at most once, and asks the guard each
 * time.
 */
final class AgentSession implements Closeable {
  private static final long CAP_SYS_ADMIN = 1 << 21;

  private final LinuxProcess process;
  private final Locator locator;
  private final Method method;
  private @Nullable AgentClient client;
  private boolean mayConnect;
  private @Nullable Absence absence;

  /** Why a report was made without the agent. */
  record Absence(String reason, boolean forWantOfRoom) {
    /** For standard error. */
    String line() {
      return (forWantOfRoom ? "not attaching: " : "measured from outside, without the agent: ")
          + reason;
    }

    /** For the report. */
    String note() {
      return (forWantOfRoom
              ? "Measured from outside, not attaching: "
              : "Measured from outside, without the agent: ")
          + reason
          + ".";
    }
  }

  /** The client is that of an agent that has called us. */
  AgentSession(LinuxProcess process, Locator locator, Method method, @Nullable AgentClient client) {
    this.process = process;
    this.locator = locator;
    this.method = method;
    this.client = client;
    mayConnect = client == null && method.agent() != Method.AgentUse.NEVER;
  }

  boolean isInUse() {
    return mayConnect || client != null;
  }

  /** Of the last question; null if the agent answered it, or was not wanted. */
  @Nullable Absence absence() {
    return absence;
  }

  /** The least that the agent must do so that this process can locate the areas. */
  Question questionForLayout() throws IOException {
    return ProcessState.isMemoryOpen(process) ? Question.BUFFERS : Question.LAYOUT;
  }

  /** The same for a report. Refuses evidence that is not to be had, before any attach. */
  Question questionForReport() throws IOException {
    Snapshot snapshot = Snapshot.of(process);
    String capabilities = snapshot.status().text("CapEff");
    boolean targetIsAdmin =
        capabilities != null && (Long.parseUnsignedLong(capabilities, 16) & CAP_SYS_ADMIN) != 0;
    Evidence named = method.options().evidence();
    boolean agentSamples =
        switch (method.sampling()) {
          case AGENT -> true;
          case CLI -> false;
          // Only where it sees the page flags, and we see neither those nor the scan.
          case AUTO ->
              targetIsAdmin
                  && named != Evidence.PAGEMAP_SCAN
                  && Evidence.PAGEMAP_SCAN.obstacle(snapshot, JnaScan.OPENER) != null
                  && Evidence.KPAGEFLAGS.obstacle(snapshot, JnaScan.OPENER) != null;
        };
    String obstacle =
        named == null || (agentSamples && targetIsAdmin)
            ? null
            : named.obstacle(snapshot, JnaScan.OPENER);
    if (obstacle != null) {
      throw new CannotMeasure(named + " evidence is not available: " + obstacle);
    }
    return agentSamples ? Question.REPORT : questionForLayout();
  }

  /** Null if the agent cannot be had and the method allows going on without it. */
  AgentClient.@Nullable Answer ask(Question question) throws IOException {
    // Half of the time, so that the other half is left to measure from outside.
    Deadline deadline = Deadline.after(method.timeoutMillis() * (method.needsAgent() ? 9 : 5) / 10);
    try {
      AgentClient.Answer answer =
          admitted(question, deadline).ask(question, method.options(), deadline);
      absence = null;
      return answer;
    } catch (NoRoom e) {
      // A connection stays open, as there may be room for the next question.
      absence = new Absence(CannotMeasure.reason(e), true);
      if (method.needsAgent()) {
        throw new CannotMeasure(absence.line() + "; --no-agent measures from outside", e);
      }
    } catch (IOException e) {
      close();
      absence = new Absence(CannotMeasure.reason(e), false);
      if (method.needsAgent()) {
        throw failure(e);
      }
    }
    return null;
  }

  /** The client, once the JVM is known to run and to have room for the question. */
  private AgentClient admitted(Question question, Deadline deadline) throws IOException {
    mayConnect = false;
    String standstill = ProcessState.standstill(process);
    if (standstill != null) {
      throw new CannotMeasure(standstill);
    }
    if (client == null) {
      client = Attacher.connect(process, locator, question, deadline);
    } else {
      new RoomCheck(Snapshot.of(process), locator, client.visitFor(question))
          .beforeRequest(deadline);
    }
    return client;
  }

  private CannotMeasure failure(IOException cause) {
    String reason = CannotMeasure.reason(cause);
    if (cause instanceof AgentClient.Refusal) {
      return new CannotMeasure(reason + "; try --sampler cli", cause);
    }
    return new CannotMeasure(
        "cannot use the agent in process "
            + process.pid()
            + ": "
            + reason
            + "; --no-agent measures from outside",
        cause);
  }

  @Override
  public void close() {
    if (client != null) {
      client.close();
    }
    client = null;
  }
}
