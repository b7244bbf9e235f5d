package dev.jpages.internal.cli.shared.target;

import dev.jpages.internal.linux.Snapshot;
import dev.jpages.internal.Reports;
import dev.jpages.internal.cli.shared.attach.AgentClient;
import dev.jpages.internal.cli.shared.attach.Attacher;
import dev.jpages.internal.cli.shared.libc.Deadline;
import dev.jpages.internal.cli.shared.libc.JnaScan;
import dev.jpages.internal.hotspot.Layout;
import dev.jpages.internal.hotspot.Locator;
import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.linux.Fields;
import dev.jpages.internal.linux.LinuxProcess;
import dev.jpages.internal.linux.Mapping;
import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Report;
import dev.jpages.internal.report.Source;
import dev.jpages.internal.sample.AddressSpace;
import dev.jpages.internal.sample.Claim;
import dev.jpages.internal.sample.Evidence;
import dev.jpages.internal.text.Durations;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/**
 * Takes reports on one JVM. It attaches at most once, and goes on from outside when the agent
 * cannot be had.
 */
public final class Observer implements Closeable {
  private static final String FALLBACK = "Measured from outside, without the agent: ";

  private static final long CAP_SYS_ADMIN = 1 << 21;

  private final LinuxProcess process;
  private final long startTime;
  private final Method method;
  private final Locator locator;
  private final Reports reports;
  private @Nullable AgentClient agent;
  private @Nullable String fallback;
  private boolean triedAgent;
  private @Nullable Boolean samplesHere;

  public Observer(LinuxProcess process, Method method) {
    this(process, method, null);
  }

  /** With an agent that has called us. */
  public Observer(LinuxProcess process, Method method, @Nullable AgentClient agent) {
    this.process = process;
    this.method = method;
    this.agent = agent;
    triedAgent = agent != null || Objects.equals(method.agent(), false);
    startTime = process.startTime();
    locator = new Locator(process);
    reports = new Reports(process, JnaScan.OPENER, Source.CLI);
  }

  /** One report, within the time-out. */
  public Report take() throws IOException {
    return take(0);
  }

  /** As {@link #take()}; the agent then waits for a next call that comes after this pause. */
  public Report take(long pauseMillis) throws IOException {
    return within(
        () -> {
          Report report = measure(pauseMillis + 2 * method.timeoutMillis());
          return fallback == null
              ? report
              : report.withSource(report.source().withNote(FALLBACK + fallback + "."));
        });
  }

  /** What is where, without a sample. */
  public Layout locate() throws IOException {
    return within(
        () -> {
          AgentClient.Answer answer = askAgent(true, method.timeoutMillis());
          return completed(answer == null ? null : answer.layout(), Snapshot.of(process));
        });
  }

  /** Why the agent is not in use although it was wanted, or null. */
  public @Nullable String fallback() {
    return fallback;
  }

  /** Also true while the process is being torn down, and when its pid has gone to another. */
  public boolean hasExited() {
    String status = process.readIfPresent("status");
    return process.startTime() != startTime
        || status == null
        || Fields.parse(status).bytes("VmRSS") == null;
  }

  private <T> T within(Callable<T> work) throws IOException {
    try {
      if (hasExited()) {
        throw new CannotMeasure("exited");
      }
      return Deadline.after(method.timeoutMillis())
          .run(
              work,
              "process "
                  + process.pid()
                  + " could not be measured within "
                  + Durations.text(method.timeoutMillis())
                  + "; raise --timeout");
    } catch (IOException e) {
      throw hasExited() ? new CannotMeasure("process " + process.pid() + " has exited", e) : e;
    }
  }

  private Report measure(long idleMillis) throws IOException {
    AgentClient.Answer answer =
        triedAgent && agent == null ? null : askAgent(samplesHere(), idleMillis);
    Report sent = answer == null ? null : answer.report();
    // A JVM that is not dumpable cannot read its own memory; root can.
    if (sent != null
        && (sent.heap().residentBytes() != null || method.sampling() == Method.Sampling.AGENT)) {
      return sent;
    }
    Layout located = answer == null ? null : answer.layout();
    return reports.take(snapshot -> completed(located, snapshot), located == null ? Source.OUTSIDE : Source.AGENT, method.options());
  }

  /** The agent's layout; where that lacks the heap, ours with the agent's buffers. */
  private Layout completed(@Nullable Layout fromAgent, Snapshot snapshot) throws IOException {
    if (fromAgent != null && fromAgent.claim(Area.HEAP) != null) {
      return fromAgent;
    }
    Layout layout = locator.locate(snapshot);
    for (Claim claim : fromAgent == null ? List.<Claim>of() : fromAgent.claims()) {
      layout = layout.with(claim);
    }
    return layout;
  }

  private AgentClient.@Nullable Answer askAgent(boolean layoutOnly, long idleMillis)
      throws IOException {
    // Half of the time, so that the other half is left to measure from outside.
    Deadline deadline = Deadline.after(method.timeoutMillis() * (method.needsAgent() ? 9 : 5) / 10);
    try {
      if (!triedAgent) {
        triedAgent = true;
        agent = Attacher.connect(process, locator, deadline);
      }
      return agent == null ? null : agent.ask(layoutOnly, method.options(), idleMillis, deadline);
    } catch (IOException e) {
      closeAgent();
      if (method.needsAgent()) {
        throw new CannotMeasure(
            e instanceof AgentClient.Refusal
                ? CannotMeasure.reason(e) + "; try --sampler cli"
                : "cannot use the agent in process "
                    + process.pid()
                    + ": "
                    + CannotMeasure.reason(e)
                    + "; --no-agent measures from outside",
            e);
      }
      fallback = CannotMeasure.reason(e);
      return null;
    }
  }

  /**
   * Whether this process sees more than the target would. Also refuses evidence that is not to be
   * had, before any attach.
   */
  private boolean samplesHere() throws IOException {
    if (samplesHere == null) {
      Evidence named = method.options().evidence();
      Snapshot snapshot = Snapshot.of(process); {
        String capabilities = process.status().text("CapEff");
        boolean targetIsAdmin =
            capabilities != null && (Long.parseUnsignedLong(capabilities, 16) & CAP_SYS_ADMIN) != 0;
        samplesHere =
            method.sampling() != Method.Sampling.AUTO
                ? method.sampling() == Method.Sampling.CLI
                : named == Evidence.PAGEMAP_SCAN
                    || Evidence.PAGEMAP_SCAN.obstacle(snapshot, JnaScan.OPENER) == null
                    || (!targetIsAdmin && Evidence.KPAGEFLAGS.obstacle(snapshot, JnaScan.OPENER) == null);
        String obstacle =
            named == null || (!samplesHere && targetIsAdmin) ? null : named.obstacle(snapshot, JnaScan.OPENER);
        if (obstacle != null) {
          throw new CannotMeasure(named + " evidence is not available: " + obstacle);
        }
      }
    }
    return samplesHere;
  }

  private void closeAgent() {
    if (agent != null) {
      agent.close();
    }
    agent = null;
  }

  @Override
  public void close() throws IOException {
    closeAgent();
    locator.close();
  }
}
