package dev.jpages.internal.cli.shared.observe;

import dev.jpages.internal.Reports;
import dev.jpages.internal.cli.shared.attach.AgentClient;
import dev.jpages.internal.cli.shared.attach.Question;
import dev.jpages.internal.cli.shared.libc.Deadline;
import dev.jpages.internal.cli.shared.libc.JnaScan;
import dev.jpages.internal.hotspot.Layout;
import dev.jpages.internal.hotspot.LayoutSource;
import dev.jpages.internal.hotspot.Locator;
import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.linux.Fields;
import dev.jpages.internal.linux.LinuxProcess;
import dev.jpages.internal.linux.Snapshot;
import dev.jpages.internal.report.Report;
import dev.jpages.internal.report.Source;
import dev.jpages.internal.text.Durations;
import dev.jpages.internal.wire.BufferFormat;
import java.io.Closeable;
import java.io.IOException;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/**
 * Takes reports on one JVM: with the agent where that is wanted and safe, and else from outside.
 */
public final class Observer implements Closeable {
  // The kernel takes a moment to tear down a JVM whose pipes have closed.
  private static final long DYING_MILLIS = 50;

  private final LinuxProcess process;
  private final long startTime;
  private final Method method;
  private final Locator locator;
  private final Reports reports;
  private final AgentSession agent;
  private final OomKills oomKills;
  private @Nullable Question question;

  public Observer(LinuxProcess process, Method method) {
    this(process, method, null);
  }

  /** With an agent that has called us. */
  public Observer(LinuxProcess process, Method method, @Nullable AgentClient caller) {
    this.process = process;
    this.method = method;
    startTime = process.startTime();
    oomKills = new OomKills(process);
    locator = new Locator(process);
    reports = new Reports(process, JnaScan.OPENER, Source.CLI);
    agent = new AgentSession(process, locator, method, caller);
  }

  /** One report, within the time-out. */
  public Report take() throws IOException {
    return within(this::takeWithoutTimeout);
  }

  /**
   * One report in the calling thread, which a target that holds its mapping lock can block for
   * good.
   */
  public Report takeWithoutTimeout() throws IOException {
    if (question == null && agent.isInUse()) {
      question = agent.questionForReport();
    }
    AgentClient.Answer answer = question != null && agent.isInUse() ? agent.ask(question) : null;
    if (answer != null && answer.report() != null) {
      return answer.report();
    }
    Report report =
        reports.take(
            sourceOf(answer), answer == null ? Source.OUTSIDE : Source.AGENT, method.options());
    AgentSession.Absence absence = agent.absence();
    return absence == null ? report : report.withSource(report.source().withNote(absence.note()));
  }

  /** What is where, without a sample. */
  public Layout locate() throws IOException {
    return within(
        () -> {
          AgentClient.Answer answer = agent.isInUse() ? agent.ask(agent.questionForLayout()) : null;
          return sourceOf(answer).locate(Snapshot.of(process));
        });
  }

  /**
   * The line that says why the last report was made without the agent although it was wanted, or
   * null.
   */
  public @Nullable String fallback() {
    AgentSession.Absence absence = agent.absence();
    return absence == null ? null : absence.line();
  }

  /** Also true while the process is being torn down, and when its pid has gone to another. */
  public boolean hasExited() {
    String status = process.readIfPresent("status");
    return process.startTime() != startTime
        || status == null
        || Fields.parse(status).bytes("VmRSS") == null;
  }

  /** Reads on from "has exited": the cgroup's count of OOM kills, if it has risen. */
  public String exitCause() {
    String rise = oomKills.rise();
    return rise == null ? "" : ", and its cgroup's count of OOM kills rose " + rise;
  }

  private LayoutSource sourceOf(AgentClient.@Nullable Answer answer) {
    if (answer == null || answer.report() != null) {
      return locator;
    }
    Layout located = answer.layout();
    return snapshot ->
        locator.addUnlistedBuffers(
            BufferFormat.into(
                located != null ? located : locator.locateWithoutBuffers(snapshot),
                answer.buffers()));
  }

  private <T> T within(Callable<T> work) throws IOException {
    if (hasExited()) {
      throw new CannotMeasure("process " + process.pid() + " has exited" + exitCause());
    }
    try {
      return Deadline.after(method.timeoutMillis())
          .run(
              work,
              "process "
                  + process.pid()
                  + " could not be measured within "
                  + Durations.text(method.timeoutMillis())
                  + "; raise --timeout");
    } catch (IOException e) {
      if (Deadline.after(DYING_MILLIS).await(this::hasExited)) {
        throw new CannotMeasure(
            "process " + process.pid() + " has exited during the report" + exitCause(), e);
      }
      throw e;
    }
  }

  @Override
  public void close() throws IOException {
    agent.close();
    locator.close();
  }
}
