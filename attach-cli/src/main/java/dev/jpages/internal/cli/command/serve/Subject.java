package dev.jpages.internal.cli.command.serve;

import dev.jpages.internal.cli.shared.format.metrics.ReportMetrics;
import dev.jpages.internal.cli.shared.format.metrics.Series;
import dev.jpages.internal.cli.shared.libc.Deadline;
import dev.jpages.internal.cli.shared.observe.JvmProcesses;
import dev.jpages.internal.cli.shared.observe.Method;
import dev.jpages.internal.cli.shared.observe.Observer;
import dev.jpages.internal.cli.shared.observe.Targets;
import dev.jpages.internal.cli.shared.terminal.Console;
import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.linux.Fields;
import dev.jpages.internal.linux.LinuxProcess;
import dev.jpages.internal.report.Report;
import dev.jpages.internal.text.Durations;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * One process that may be a JVM. It has at most one sample under way, so one that hangs holds one
 * thread and no more.
 */
final class Subject {
  // A JVM is sampled for at most a hundredth of the time, but every five minutes at least.
  private static final int REST_FACTOR = 100;
  private static final long LONGEST_REST_MILLIS = 300_000;

  private final LinuxProcess process;
  private final long timeoutMillis;

  // Of the thread that samples.
  private @Nullable Observer observer;

  private boolean isJvm;
  private @Nullable String main;
  private @Nullable Report report;
  private @Nullable Deadline underWay;
  private Deadline rest = Deadline.after(0);
  private boolean complained;
  private boolean forgotten;

  Subject(LinuxProcess process, long timeoutMillis) {
    this.process = process;
    this.timeoutMillis = timeoutMillis;
  }

  /** Whether a sample is due; if so, the caller must run {@link #sample}. */
  synchronized boolean claim() {
    if (underWay != null || !rest.hasPassed()) {
      return false;
    }
    underWay = Deadline.after(timeoutMillis);
    return true;
  }

  void sample() {
    Report taken = null;
    try {
      if (observer != null || identify()) {
        taken = measure();
      }
    } catch (IOException | RuntimeException e) {
      failed(CannotMeasure.reason(e));
    } finally {
      finish(taken);
    }
  }

  private boolean identify() throws IOException {
    // The name comes first, since reading more may hang.
    if ("java".equals(process.readIfPresent("comm"))) {
      found(true, main);
    }
    JvmProcesses.Found found = JvmProcesses.examine(process);
    found(found != null, found == null ? null : found.main());
    return found != null;
  }

  private Report measure() throws IOException {
    String denial = Targets.denial(process);
    if (denial != null) {
      throw new CannotMeasure("it " + denial);
    }
    if (observer == null) {
      observer = new Observer(process, Method.OUTSIDE);
    }
    // The observer's own time-out would leave its thread behind, one more for each round.
    return observer.takeWithoutTimeout();
  }

  private synchronized void found(boolean jvm, @Nullable String name) {
    isJvm = jvm;
    main = name;
  }

  private void failed(String reason) {
    String status = process.readIfPresent("status");
    if (status == null || Fields.parse(status).bytes("VmRSS") == null) {
      found(false, null);
    } else {
      complain(reason);
    }
  }

  private synchronized void finish(@Nullable Report taken) {
    if (taken != null) {
      main = taken.jvm().main();
      complained = false;
      // Not after the first, which pays for loading our own classes.
      if (report != null) {
        rest =
            Deadline.after(
                Math.min(
                    LONGEST_REST_MILLIS, (long) (taken.source().sampleMillis() * REST_FACTOR)));
      }
    }
    report = taken;
    underWay = null;
    // The tables of a JVM that was still starting are read afresh.
    if (forgotten || taken == null || taken.heap().residentBytes() == null) {
      closeObserver();
    }
  }

  synchronized boolean hasReport() {
    return report != null;
  }

  /**
   * A sample that is under way has failed if it is past its time, or if this scrape is the last.
   */
  synchronized void addTo(Series series, boolean isLast) {
    boolean hangs = underWay != null && (isLast || underWay.hasPassed());
    boolean isPending = underWay != null && !hangs && !complained;

    if (report != null && !hangs) {
      ReportMetrics.addJvm(series, report);
    } else if (isJvm && !isPending) {
      ReportMetrics.addFailure(series, process.pid(), main);
      if (hangs) {
        complain("its sample has taken more than " + Durations.text(timeoutMillis));
      }
    }
  }

  /** The process has gone. */
  synchronized void forget() {
    forgotten = true;
    if (underWay == null) {
      closeObserver();
    }
  }

  private synchronized void complain(String reason) {
    if (isJvm && !complained) {
      Console.notice("cannot measure process " + process.pid() + ": " + reason);
    }
    complained = isJvm;
  }

  private void closeObserver() {
    try {
      if (observer != null) {
        observer.close();
      }
    } catch (IOException e) {
      complain(CannotMeasure.reason(e));
    }
    observer = null;
  }
}
