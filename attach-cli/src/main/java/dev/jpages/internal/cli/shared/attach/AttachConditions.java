package dev.jpages.internal.cli.shared.attach;

import dev.jpages.internal.cli.shared.libc.Deadline;
import dev.jpages.internal.cli.shared.libc.Users;
import dev.jpages.internal.hotspot.JvmKind;
import dev.jpages.internal.hotspot.Locator;
import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.linux.LinuxProcess;
import dev.jpages.internal.linux.Mapping;
import dev.jpages.internal.linux.RangeSet;
import dev.jpages.internal.linux.Snapshot;
import dev.jpages.internal.report.Jvm;
import java.io.IOException;
import java.util.List;
import java.util.Objects;

/**
 * What must hold, beside the room, before a JVM is sent a signal or an agent. Each refusal reads on
 * from "without the agent: ".
 */
final class AttachConditions {
  static final String NO_DYNAMIC_AGENTS =
      "it runs with -XX:-EnableDynamicAgentLoading; start it with -javaagent:jpages-agent.jar"
          + " instead";

  private static final long SIGQUIT_BIT = 1 << 2;

  private final LinuxProcess process;
  private final Locator locator;
  private final List<Mapping> mappings;
  private final Snapshot snapshot;
  private final Jvm jvm;
  private final long startTime;
  private final JvmThreads threads;

  AttachConditions(Snapshot snapshot, Locator locator) throws IOException {
    process = snapshot.process();
    this.snapshot = snapshot;
    this.locator = locator;
    startTime = process.startTime();

    mappings = snapshot.mappings();
    jvm = locator.identify(snapshot);
    threads = new JvmThreads(process);
  }

  void requireAttachable() throws IOException {

    refuseIf(
        !JvmKind.HOTSPOT.toString().equals(jvm.vm()),
        "it is " + jvm.vm() + ", and the agent works in HotSpot only");
    StartupRecord startup = new StartupRecord(process, jvm, JvmCounters.of(snapshot, locator));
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
    while (threads.isVmThreadBusy() || (jvm.gc() != null && locator.isCollecting(snapshot))) {
      refuseIf(deadline.millisLeft() < 500, "it is held in a collection or at a safepoint");
      deadline.pause(5);
    }
  }

  /** SIGQUIT kills a process that does not catch it. */
  void requireReadyForSignal() throws IOException {
    String caught = process.status().text("SigCgt");

    refuseIf(
        caught == null
            || (Long.parseUnsignedLong(caught, 16) & SIGQUIT_BIT) == 0
            || jvm.isOn("ReduceSignalUsage")
            || !threads.hasSignalDispatcher(),
        "it does not catch SIGQUIT, and has no attach socket");
  }

  void requireSameProcess() throws CannotMeasure {
    refuseIf(startTime < 0 || process.startTime() != startTime, "it has exited");
  }

  private static void refuseIf(boolean refused, String reason) throws CannotMeasure {
    if (refused) {
      throw new CannotMeasure(reason);
    }
  }
}
