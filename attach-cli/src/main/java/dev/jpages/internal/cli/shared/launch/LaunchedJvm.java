package dev.jpages.internal.cli.shared.launch;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.jpages.internal.cli.shared.attach.AgentClient;
import dev.jpages.internal.cli.shared.observe.Method;
import dev.jpages.internal.cli.shared.observe.Observer;
import dev.jpages.internal.hotspot.MainName;
import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.linux.Fields;
import dev.jpages.internal.linux.LinuxProcess;
import dev.jpages.internal.report.Jvm;
import dev.jpages.internal.report.Report;
import dev.jpages.internal.report.Source;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A JVM of a launched program, and its latest sample. Times are those of System.nanoTime. */
public final class LaunchedJvm {
  private static final int FIRST_JDK_WITH_ONE_ZGC_VIEW = 23;

  private final LinuxProcess process;
  private final long startTime;
  private final List<String> arguments;
  private final boolean isDescendant;
  private final Cadence cadence;
  private final long foundAt = System.nanoTime();
  private String name;
  private @Nullable Report report;
  private @Nullable Long peakResidentBytes;
  private String failure = "it ended before it could be sampled, and could not be held at its exit";
  private long sampledAt;
  private long dueAt;
  private boolean sampledAtExit;
  // Also set by the thread that looks for JVMs.
  private volatile @Nullable Long endedAt;

  LaunchedJvm(LinuxProcess process, boolean isDescendant) {
    this.process = process;
    this.isDescendant = isDescendant;
    startTime = process.startTime();
    arguments = MainName.arguments(process);
    name = requireNonNullElse(MainName.of(arguments, null), SeenJvm.UNNAMED);
    String options = arguments + requireNonNullElse(process.readIfPresent("environ"), "");
    cadence = ExitGate.isAskedBy(options) ? Cadence.HELD_AT_EXIT : Cadence.NOT_HELD;
    dueAt = foundAt + cadence.pauseNanos(0, 0);
  }

  public long pid() {
    return process.pid();
  }

  /** False for a worker that a daemon started on the program's behalf. */
  public boolean isDescendant() {
    return isDescendant;
  }

  /** As of its exit, with its hugetlb pages; null if it was not held there, or is overcounted. */
  public @Nullable Long peakResidentBytes() {
    return report == null || mayMapItsHeapThrice(report.jvm()) ? null : peakResidentBytes;
  }

  /** ZGC did, by default, until JDK 23. The kernel counts each view as resident. */
  private static boolean mayMapItsHeapThrice(Jvm jvm) {
    return "ZGC".equals(jvm.gc()) && jvm.feature() < FIRST_JDK_WITH_ONE_ZGC_VIEW;
  }

  /** In clock ticks since the boot. */
  long startTime() {
    return startTime;
  }

  long endedAt() {
    return requireNonNull(endedAt);
  }

  boolean hasEnded() {
    return endedAt != null;
  }

  void noteIfEnded() {
    if (!hasEnded() && process.startTime() != startTime) {
      endedAt = System.nanoTime();
    }
  }

  void sampleIfDue(Method method) {
    long began = System.nanoTime();
    if (hasEnded() || began < dueAt) {
      return;
    }
    // The first sample pays for loading our classes, which says nothing of the next.
    boolean isFirst = report == null;
    sample(method, null);
    long now = System.nanoTime();
    dueAt = now + cadence.pauseNanos(now - foundAt, isFirst ? 0 : now - began);
  }

  /** Samples a JVM that is held at its exit. The agent's hold comes first, and sees more. */
  void sampleAtExit(Method method, @Nullable AgentClient agent) {
    if (sampledAtExit) {
      return;
    }
    endedAt = System.nanoTime();
    peakResidentBytes = readPeak();
    sampleAfresh(method, agent);
    sampledAtExit = report != null;
  }

  /** An earlier sample does not stand in for this one. */
  void sampleAfresh(Method method, @Nullable AgentClient agent) {
    report = null;
    sample(method, agent);
  }

  private void sample(Method method, @Nullable AgentClient agent) {
    long began = System.nanoTime();
    try (Observer observer = new Observer(process, method, agent)) {
      Report taken = observer.take();
      // A JVM on its way out may no longer show its heap.
      if (report == null || taken.heap().residentBytes() != null) {
        report = taken;
        sampledAt = began;
        name = requireNonNullElse(taken.jvm().main(), name);
      }
    } catch (IOException e) {
      failure = CannotMeasure.reason(e);
    } catch (RuntimeException e) {
      // A fault of ours must not end the user's program.
      failure = "internal error: " + e;
    }
  }

  private @Nullable Long readPeak() {
    Fields status = Fields.parse(requireNonNullElse(process.readIfPresent("status"), ""));
    Long peak = status.bytes("VmHWM");
    return peak == null ? null : peak + requireNonNullElse(status.bytes("HugetlbPages"), 0L);
  }

  public SeenJvm seen() {
    return new SeenJvm(pid(), name, JvmRole.of(name, arguments), report, account());
  }

  private String account() {
    if (report == null) {
      return "not measured: " + failure;
    }
    String how = report.source().layout().equals(Source.AGENT) ? "with the agent" : "from outside";
    if (!hasEnded()) {
      return "sampled " + how + " while it still ran";
    }
    if (sampledAtExit) {
      return "last sampled " + how + ", 0 ms before it ended: held at its exit";
    }
    long ageMillis = TimeUnit.NANOSECONDS.toMillis(endedAt() - sampledAt);
    return "last sampled " + how + ", " + ageMillis + " ms before it ended";
  }
}
