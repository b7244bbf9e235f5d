package dev.jpages.internal.cli.shared.attach;

import dev.jpages.internal.cli.shared.libc.Deadline;
import dev.jpages.internal.hotspot.Locator;
import dev.jpages.internal.linux.Snapshot;
import dev.jpages.internal.report.Jvm;
import dev.jpages.internal.room.Demand;
import dev.jpages.internal.room.Guard;
import dev.jpages.internal.room.JvmUse;
import dev.jpages.internal.room.NoRoom;
import dev.jpages.internal.room.TableUse;
import dev.jpages.internal.room.Visit;
import java.io.IOException;

/** The guard, as the command applies it from outside. */
public final class RoomCheck {
  // The collector's tables move, and a look in the middle of a collection proves nothing.
  private static final int LOOKS = 4;
  private static final long PAUSE_MILLIS = 5;

  private final Snapshot snapshot;
  private final Locator locator;
  private final Jvm jvm;
  private final Demand demand;
  private final boolean memoryIsOpen;

  public RoomCheck(Snapshot snapshot, Locator locator, Visit visit) throws IOException {
    this.snapshot = snapshot;
    this.locator = locator;
    jvm = locator.identify(snapshot);
    memoryIsOpen = ProcessState.isMemoryOpen(snapshot.process());
    Long stackKib = jvm.number("ThreadStackSize");
    // An agent that samples counts the buffers itself, and asks again.
    demand =
        new Demand(visit, snapshot.mappings().size(), 0, stackKib == null ? null : stackKib << 10);
  }

  /**
   * Before a request to an agent that is there. Where we cannot read the JVM, it has to sample, and
   * then guards itself.
   */
  public void beforeRequest(Deadline deadline) throws IOException {
    Guard.requireOfKernel(demand, snapshot.process());
    if (memoryIsOpen) {
      requireOfTables(deadline);
    }
  }

  void beforeSignal(AttachListener listener, Deadline deadline) throws IOException {
    beforeRequest(deadline);
    if (!memoryIsOpen) {
      Guard.requireOfHeap(demand, reported(listener));
    }
  }

  void beforeLoad(AttachListener listener) throws IOException {
    if (!memoryIsOpen) {
      Guard.requireOfJvm(demand, reported(listener));
    }
  }

  void beforeWriting(TargetTmp tmp) throws IOException {
    Guard.requireOfTmp(demand, tmp.space());
  }

  private JvmUse reported(AttachListener listener) throws IOException {
    return new ReportedUse(JvmCounters.of(snapshot, locator), listener);
  }

  private void requireOfTables(Deadline deadline) throws IOException {
    for (int look = 1; ; look++) {
      try {
        Guard.requireOfJvm(demand, new TableUse(locator, snapshot, jvm));
        return;
      } catch (NoRoom e) {
        if (look == LOOKS) {
          throw e;
        }
      }
      while (deadline.pause(PAUSE_MILLIS) && jvm.gc() != null && locator.isCollecting(snapshot)) {
        // Until the collection is over.
      }
    }
  }
}
