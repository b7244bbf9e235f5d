package dev.jpages.internal.malloc;

import dev.jpages.internal.hotspot.Layout;
import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.linux.LinuxProcess;
import dev.jpages.internal.linux.Mapping;
import dev.jpages.internal.linux.ProcessMemory;
import dev.jpages.internal.linux.RangeSet;
import dev.jpages.internal.linux.Snapshot;
import dev.jpages.internal.report.Area;
import dev.jpages.internal.sample.Claim;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Finds the parts of the native area, its allocator, and what that keeps of freed memory. */
public final class NativeMemory {
  private static final String FREED = "freedBytes";

  private static final int STEPS = 1 << 17;
  // Inside the target, each chunk that is found takes some of the application's heap.
  private static final int STEPS_INSIDE = 1 << 13;

  private final LinuxProcess process;
  private @Nullable NmtRegions nmt;
  private RangeSet mallocMappings = RangeSet.EMPTY;

  public NativeMemory(LinuxProcess process) {
    this.process = process;
  }

  /** What cannot be read is unknown or a lower bound in the claim, with the reason. */
  public Claim claim(Snapshot snapshot, Layout layout) {
    Glibc glibc = Glibc.find(snapshot.mappings());
    Claim.Builder claim = Claim.builder(Area.NATIVE, RangeSet.EMPTY);
    String reason;
    try (ProcessMemory memory = new ProcessMemory(process)) {
      memory.refresh(snapshot);
      OwnMemory own = ownMemory(memory, snapshot.mappings(), glibc);
      Parts parts = new Parts(unexplained(snapshot.mappings(), layout));
      parts.add("other-stacks", otherStacks(own, snapshot.mappings(), layout));
      addMalloc(own, glibc, snapshot, parts, claim);
      if (layout.jvm().isOn("NativeMemoryTracking")) {
        addTracked(memory, snapshot, parts);
      }
      parts.addTo(claim);
      return claim.build();
    } catch (FileNotFoundException e) {
      reason =
          "the JVM's memory is closed to this user (kernel.yama.ptrace_scope, or no"
              + " CAP_SYS_PTRACE); run as root";
    } catch (IOException e) {
      reason = CannotMeasure.reason(e);
    }
    name(Allocator.of(snapshot.mappings(), glibc != null, null), reason, claim);
    return claim.freed(null).unknown("parts", reason).unknown(FREED, reason).build();
  }

  private OwnMemory ownMemory(ProcessMemory memory, List<Mapping> mappings, @Nullable Glibc glibc)
      throws IOException {
    RangeSet ranges = RangeSet.of(mappings, OwnMemory::isAnonymous);
    if (glibc != null) {
      ranges = ranges.union(RangeSet.of(glibc.variables().start(), glibc.variables().end()));
    }
    return new OwnMemory(memory, ranges, process.root().pageSize());
  }

  /** Direct buffers stay in, because they lie in malloc's chunks. */
  private static RangeSet unexplained(List<Mapping> mappings, Layout layout) {
    RangeSet rest = RangeSet.of(mappings, m -> m.accessible() && OwnMemory.isAnonymous(m));
    for (Claim claim : layout.claims()) {
      if (!claim.name().equals(Area.DIRECT_BUFFERS)) {
        rest = rest.minus(claim.ranges());
      }
    }
    return rest;
  }

  private static Found otherStacks(OwnMemory memory, List<Mapping> mappings, Layout layout)
      throws IOException {
    Claim javaStacks = layout.claim(Area.THREAD_STACKS);
    RangeSet first = RangeSet.of(mappings, mapping -> mapping.path().equals("[stack]"));
    return OtherStacks.find(memory, javaStacks == null ? RangeSet.EMPTY : javaStacks.ranges())
        .plus(new Found(first, null));
  }

  private void addMalloc(
      OwnMemory memory, @Nullable Glibc glibc, Snapshot snapshot, Parts parts, Claim.Builder claim)
      throws IOException {
    List<Mapping> mappings = snapshot.mappings();
    try {
      Arenas arenas = glibc == null ? null : Arenas.find(memory, glibc.variables());
      Allocator allocator =
          Allocator.of(mappings, glibc != null, arenas == null ? 0 : arenas.systemBytes());
      name(allocator, "", claim);
      if (glibc == null || arenas == null || allocator != Allocator.GLIBC) {
        claim.unknown(FREED, "the allocator is " + allocator + ", and jpages reads only glibc's");
        return;
      }
      addVersion(glibc, memory, claim);
      int steps = process.isSelf() ? STEPS_INSIDE : STEPS;
      GlibcMalloc.Result result =
          new GlibcMalloc(memory, glibc, arenas, steps).addTo(parts, snapshot, mallocMappings);
      mallocMappings = result.mappings();
      Found free = result.free();
      claim.freed(free.ranges());
      if (free.shortfall() != null) {
        claim.lowerBound(FREED, "malloc's free memory: " + free.shortfall());
      }
    } catch (CannotMeasure e) {
      String reason = "malloc's books: " + CannotMeasure.reason(e);
      name(Allocator.of(mappings, glibc != null, null), reason, claim);
      claim.unknown(FREED, reason);
      parts.miss("malloc", CannotMeasure.reason(e));
    }
  }

  private static void name(@Nullable Allocator allocator, String whyNot, Claim.Builder claim) {
    if (allocator == null) {
      claim.allocator(null).unknown("allocator", whyNot);
    } else {
      claim.allocator(allocator.toString());
    }
  }

  private static void addVersion(Glibc glibc, OwnMemory memory, Claim.Builder claim) {
    try {
      claim.allocatorVersion(glibc.version(memory.memory()));
    } catch (IOException e) {
      claim.unknown("allocatorVersion", CannotMeasure.reason(e));
    }
  }

  private void addTracked(ProcessMemory memory, Snapshot snapshot, Parts parts) {
    try {
      if (nmt == null) {
        nmt = NmtRegions.locate(snapshot);
      }
      for (Map.Entry<String, RangeSet> part : nmt.read(memory, parts.unexplained()).entrySet()) {
        parts.add(part.getKey(), new Found(part.getValue(), null));
      }
    } catch (IOException e) {
      parts.miss("Native Memory Tracking", CannotMeasure.reason(e));
    }
  }
}
