package dev.jpages.internal.cli.command.serve;

import static java.util.Objects.requireNonNull;

import dev.jpages.internal.cli.shared.format.metrics.ReportMetrics;
import dev.jpages.internal.cli.shared.format.metrics.Series;
import dev.jpages.internal.cli.shared.libc.Deadline;
import dev.jpages.internal.cli.shared.terminal.Console;
import dev.jpages.internal.host.HostReader;
import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.linux.Fields;
import dev.jpages.internal.linux.LinuxProcess;
import dev.jpages.internal.linux.SystemRoot;
import dev.jpages.internal.report.Host;
import dev.jpages.internal.text.Durations;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/**
 * The JVMs of this host. A scrape starts a round of samples unless the last one is fresh, so
 * nothing is read while nobody asks.
 */
final class Fleet {
  // A process that takes longer goes on in its own thread, beside the next.
  private static final long PATIENCE_MILLIS = 250;
  // A served scrape waits this share of the time-out for a JVM's first sample.
  private static final int FIRST_SAMPLE_SHARE = 4;

  /** A pid alone may go to another process. */
  private record Key(long pid, long startTime) {}

  private final long cacheMillis;
  private final long timeoutMillis;
  private final Map<Key, Subject> subjects = new ConcurrentHashMap<>();
  private final ExecutorService threads =
      Executors.newCachedThreadPool(
          work -> {
            Thread thread = new Thread(work, "jpages-serve");
            thread.setDaemon(true);
            return thread;
          });
  private volatile @Nullable Host host;
  private volatile boolean hasVisitedAll;
  private volatile Deadline fresh = Deadline.after(0);
  private Future<?> round = CompletableFuture.completedFuture(null);

  Fleet(long cacheMillis, long timeoutMillis) {
    this.cacheMillis = cacheMillis;
    this.timeoutMillis = timeoutMillis;
  }

  long timeoutMillis() {
    return timeoutMillis;
  }

  /**
   * Answers with the latest sample of each JVM, within the time-out. One that is slow shows in a
   * later scrape, and does not hold up this one.
   */
  Series scrape() {
    await(currentRound(), timeoutMillis);
    return series(false);
  }

  /** As there is no later scrape, this waits up to the time-out for every JVM. */
  Series scrapeOnce() {
    await(threads.submit(() -> sampleAll(timeoutMillis)), timeoutMillis);
    if (!hasVisitedAll) {
      Console.notice(
          "not every process was reached within "
              + Durations.text(timeoutMillis)
              + ", so JVMs may be missing; raise --timeout");
    }
    return series(true);
  }

  private Series series(boolean isLast) {
    Series series = new Series();
    Host latest = host;
    if (latest != null) {
      ReportMetrics.addHost(series, latest);
    }
    subjects.values().forEach(subject -> subject.addTo(series, isLast));
    return series;
  }

  private synchronized Future<?> currentRound() {
    if (round.isDone() && fresh.hasPassed()) {
      round = threads.submit(() -> sampleAll(timeoutMillis / FIRST_SAMPLE_SHARE));
    }
    return round;
  }

  private void sampleAll(long firstSampleMillis) {
    // Our own heap, of a few MiB. Left alone it would grow with garbage to a 64th of the host's
    // RAM.
    System.gc();
    try {
      host = HostReader.read(SystemRoot.LIVE);
    } catch (IOException | RuntimeException e) {
      host = null;
      Console.notice("cannot read the host's settings: " + CannotMeasure.reason(e));
    }
    Set<Key> alive = candidates();
    for (Key key : Set.copyOf(subjects.keySet())) {
      if (!alive.contains(key)) {
        requireNonNull(subjects.remove(key)).forget();
      }
    }
    List<Future<?>> firstSamples = new ArrayList<>();
    for (Key key : alive) {
      Subject subject =
          subjects.computeIfAbsent(
              key, k -> new Subject(LinuxProcess.of(SystemRoot.LIVE, k.pid()), timeoutMillis));
      if (subject.claim()) {
        boolean isFirst = !subject.hasReport();
        Future<?> sample = threads.submit(subject::sample);
        if (isFirst) {
          firstSamples.add(sample);
        }
        await(sample, Math.min(PATIENCE_MILLIS, timeoutMillis / 10));
      }
    }
    hasVisitedAll = true;
    Deadline end = Deadline.after(firstSampleMillis);
    firstSamples.forEach(sample -> await(sample, end.millisLeft()));
    fresh = Deadline.after(cacheMillis);
  }

  /**
   * Every process with a second thread. Unlike maps and cmdline, status waits for no lock of its
   * memory.
   */
  private static Set<Key> candidates() {
    Set<Key> keys = new LinkedHashSet<>();
    String self = Long.toString(ProcessHandle.current().pid());
    for (String name : SystemRoot.LIVE.list("/proc")) {
      if (Character.isDigit(name.charAt(0)) && !name.equals(self)) {
        LinuxProcess process = LinuxProcess.of(SystemRoot.LIVE, Long.parseLong(name));
        Long count =
            Fields.parse(Objects.toString(process.readIfPresent("status"), "")).number("Threads");
        long startTime = count == null || count < 2 ? -1 : process.startTime();
        if (startTime >= 0) {
          keys.add(new Key(process.pid(), startTime));
        }
      }
    }
    return keys;
  }

  private static void await(Future<?> work, long millis) {
    try {
      work.get(millis, TimeUnit.MILLISECONDS);
    } catch (TimeoutException late) {
      // It goes on, and a later scrape has its result.
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } catch (ExecutionException e) {
      Console.notice("internal error: " + e.getCause());
    }
  }
}
