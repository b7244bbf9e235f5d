package dev.jpages.internal.cli.shared.attach;

import dev.jpages.internal.cli.shared.libc.Deadline;
import dev.jpages.internal.cli.shared.libc.Users;
import dev.jpages.internal.hotspot.JvmKind;
import dev.jpages.internal.hotspot.Layout;
import dev.jpages.internal.hotspot.Locator;
import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.linux.LinuxProcess;
import dev.jpages.internal.linux.Mapping;
import dev.jpages.internal.linux.RangeSet;
import dev.jpages.internal.linux.Snapshot;
import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Jvm;
import dev.jpages.internal.sample.Claim;
import java.io.IOException;
import java.util.List;
import java.util.Objects;

/**
 * What must hold before a JVM is sent a signal or an agent. Each refusal reads on from "without the
 * agent: ".
 */
final class Preflight {
  static final String NO_DYNAMIC_AGENTS =
      "it runs with -XX:-EnableDynamicAgentLoading; start it with -javaagent:jpages-agent.jar"
          + " instead";

  private static final long SIGQUIT_BIT = 1 << 2;
  // The agent needs a fraction of these; an OutOfMemoryError in its thread could end the JVM.
  private static final long HEAP_ROOM = 6 << 20;
  private static final long HEAP_PER_MAPPING = 512;
  private static final long METASPACE_ROOM = 8 << 20;

  private final LinuxProcess process;
  private final Locator locator;
  private final List<Mapping> mappings;
  private final Snapshot snapshot;
  private final Layout layout;
  private final long startTime;
  private final JvmThreads threads;

  Preflight(LinuxProcess process, Locator locator) throws IOException {
    this.process = process;
    this.locator = locator;
    startTime = process.startTime();
    snapshot = Snapshot.of(process);
    mappings = snapshot.mappings();
    layout = locator.locate(snapshot);
    threads = new JvmThreads(process);
  }

  void requireAttachable() throws IOException {
    Jvm jvm = layout.jvm();
    refuseIf(
        !JvmKind.HOTSPOT.toString().equals(jvm.vm()),
        "it is " + jvm.vm() + ", and the agent works in HotSpot only");
    StartupRecord startup = new StartupRecord(process, locator, snapshot, jvm);
    int feature = startup.feature();
    refuseIf(
        feature != 0 && feature < 17,
        "it runs JDK " + feature + ", and the agent needs 17 or later");
    refuseIf(
        startup.disablesAttach(),
        "it runs with -XX:+DisableAttachMechanism; start it with -javaagent:jpages-agent.jar"
            + " instead");
    refuseIf(
        Objects.equals(jvm.flags().get("EnableDynamicAgentLoading"), false), NO_DYNAMIC_AGENTS);
    refuseIf(!startup.hasFinished(), "it is still starting");
    refuseIf(
        !RangeSet.of(mappings, m -> m.path().endsWith("/libjvm.so (deleted)")).isEmpty(),
        "its JDK was upgraded or removed since it started, so it would load libraries of another"
            + " release");
    refuseIf(
        startup.lacksInstrumentModule(mappings),
        "its runtime has no java.instrument module; add that to jlink or --limit-modules");
    refuseIf(
        Users.ownUid() != process.uid()
            && !Objects.equals(
                process.readIfPresent("uid_map"),
                LinuxProcess.self(process.root()).readIfPresent("uid_map")),
        "it is in a user namespace, where only its own user can attach");
  }

  /**
   * A JVM that cannot reach a safepoint runs no Java code, and would take a signal or a load when
   * our files are gone, and print.
   */
  void awaitRunning(Deadline deadline) throws IOException {
    while (threads.isVmThreadBusy()
        || (layout.claim(Area.HEAP) != null && locator.isCollecting(layout.jvm(), snapshot))) {
      refuseIf(deadline.millisLeft() < 500, "it is held in a collection or at a safepoint");
      deadline.pause(5);
    }
  }

  void requireRoom() throws CannotMeasure {
    Jvm jvm = layout.jvm();
    Claim heap = layout.claim(Area.HEAP);
    Long maxHeap = jvm.number("MaxHeapSize");
    if (heap != null && maxHeap != null && heap.usedBytes() != null) {
      Long g1Region = "G1".equals(jvm.gc()) ? jvm.number("G1HeapRegionSize") : null;
      long region = g1Region == null ? 0 : Long.highestOneBit(g1Region);
      long used = Math.max(heap.usedBytes(), wholeRegions(heap, region));
      // A collection empties eden, unless the rest of the heap cannot take what survives.
      RangeSet eden = heap.parts() == null ? null : heap.parts().get("eden");
      long room =
          maxHeap - used + (eden == null || used - eden.bytes() > maxHeap * 0.6 ? 0 : eden.bytes());
      refuseIf(
          room - spareSurvivor(jvm, maxHeap, heap)
              < Math.max(HEAP_ROOM, 2 * region) + mappings.size() * HEAP_PER_MAPPING,
          "its heap is nearly full");
    }
    Claim metaspace = layout.claim(Area.METASPACE);
    Long maxMetaspace = jvm.number("MaxMetaspaceSize");
    if (metaspace != null && maxMetaspace != null) {
      long committed =
          metaspace
              .ranges()
              .intersect(RangeSet.of(mappings, m -> m.accessible() && m.inode() == 0))
              .bytes();
      refuseIf(
          maxMetaspace - committed < METASPACE_ROOM, "its metaspace is near -XX:MaxMetaspaceSize");
    }
  }

  /**
   * Serial and Parallel cannot allocate in their survivor spaces; the MXBean's committed size
   * leaves one out.
   */
  private long spareSurvivor(Jvm jvm, long maxHeap, Claim heap) {
    if (heap.committedBytes() == null || "ZGC".equals(jvm.gc())) {
      return 0;
    }
    return Math.min(
        maxHeap,
        2
            * (heap.ranges().intersect(RangeSet.of(mappings, Mapping::accessible)).bytes()
                - heap.committedBytes()));
  }

  /** SIGQUIT kills a process that does not catch it. */
  void requireReadyForSignal() throws IOException {
    String caught = process.status().text("SigCgt");

    refuseIf(
        caught == null
            || (Long.parseUnsignedLong(caught, 16) & SIGQUIT_BIT) == 0
            || layout.jvm().isOn("ReduceSignalUsage")
            || !threads.hasSignalDispatcher(),
        "it does not catch SIGQUIT, and has no attach socket");
  }

  void requireSameProcess() throws CannotMeasure {
    refuseIf(startTime < 0 || process.startTime() != startTime, "it has exited");
  }

  /**
   * G1 allocates nothing in the rest of a humongous object's region, so half of a full heap can
   * look free.
   */
  private static long wholeRegions(Claim heap, long region) {
    if (region == 0 || heap.parts() == null) {
      return 0;
    }
    RangeSet taken = RangeSet.EMPTY;
    for (RangeSet part : heap.parts().values()) {
      taken = taken.union(part.widenedTo(region));
    }
    return taken.bytes();
  }

  private static void refuseIf(boolean refused, String reason) throws CannotMeasure {
    if (refused) {
      throw new CannotMeasure(reason);
    }
  }
}
