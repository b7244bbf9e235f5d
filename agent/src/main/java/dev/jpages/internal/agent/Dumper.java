package dev.jpages.internal.agent;

import dev.jpages.internal.dump.DumpDirectory;
import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.linux.Fields;
import dev.jpages.internal.linux.SystemRoot;
import dev.jpages.internal.report.Report;
import dev.jpages.internal.report.Source;
import dev.jpages.internal.sample.SampleOptions;
import dev.jpages.internal.text.Durations;
import java.io.IOException;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;

/** Samples soon after start, at each interval and at exit, within a share of one core. */
final class Dumper {
  // Lets the application have the cores and the class-loading locks while it starts.
  private static final long FIRST_DUMP_MILLIS = 500;

  private final AgentOptions options;
  private final @Nullable DumpDirectory directory;
  private boolean jfr;
  private long skipped;
  private String skippedFor = "";
  private long effectiveMillis;
  private long writeNanos;
  private long dumps;

  Dumper(AgentOptions options) {
    this.options = options;
    directory =
        options.out() == null
            ? null
            : new DumpDirectory(options.out(), options.keep(), Daemons::warn);
    effectiveMillis = options.intervalMillis();
    jfr = options.jfr();
    if (jfr && !Internals.has("jdk.jfr")) {
      Daemons.warn("no JFR events: this JVM has no jdk.jfr module");
      jfr = false;
    }
  }

  void run(CountDownLatch exiting) throws IOException {
    try (Inspector inspector = new Inspector(new ForeignScan.WhereItPays())) {
      inspector.prepare();
      long wait = Math.min(FIRST_DUMP_MILLIS, effectiveMillis);
      for (String trigger = "start"; !Daemons.await(exiting, wait); trigger = "interval") {
        dump(inspector, trigger);
        wait = effectiveMillis;
      }
      dump(inspector, "exit");
    }
  }

  private void dump(Inspector inspector, String trigger) {
    try {

      long began = cpuNanos();
      Report report = inspector.report(SampleOptions.DEFAULT);
      long sampled = cpuNanos();
      // The first dump pays for loading classes, which says nothing of the next.
      boolean first = dumps++ == 0;
      long cost = first ? 0 : sampled - began + writeNanos;
      effectiveMillis =
          Math.max(
              options.intervalMillis(),
              (long) Math.ceil(cost / 1e6 * (1 / options.cpuShare() - 1)));
      if (jfr) {
        AreaEvent.commit(report);
      }
      if (directory != null) {
        directory.write(report.withSource(describe(report.source(), trigger, cost)));
      }
      writeNanos = first ? 0 : cpuNanos() - sampled;
      skipped = 0;
    } catch (Throwable e) {
      skippedFor = CannotMeasure.reason(e);
      if (skipped++ == 0) {
        Daemons.warn("no dump for now, will try again: " + skippedFor);
      }
    }
  }

  private Source describe(Source source, String trigger, long costNanos) {
    Source described =
        source.withDump(
            new Source.Dump(
                trigger, options.intervalMillis(), effectiveMillis, skipped == 0 ? null : skipped));
    if (skipped > 0) {
      described =
          described.withNote(
              (skipped == 1 ? "1 dump was" : skipped + " dumps were")
                  + " skipped before this one: "
                  + skippedFor
                  + ".");
    }
    if (effectiveMillis == options.intervalMillis()) {
      return described;
    }
    return described.withNote(
        "A dump takes "
            + (costNanos + 999_999) / 1_000_000
            + " ms of CPU, so the interval is stretched from "
            + Durations.text(options.intervalMillis())
            + " to "
            + Durations.text(effectiveMillis)
            + ".");
  }

  /** This thread's CPU time; where the kernel does not tell, the wall time, which is never less. */
  private static long cpuNanos() {
    String schedstat = SystemRoot.LIVE.readIfPresent("/proc/thread-self/schedstat");
    long nanos = schedstat == null ? 0 : Long.parseLong(Fields.splitWords(schedstat).get(0));
    return nanos == 0 ? System.nanoTime() : nanos;
  }
}
