package dev.jpages.internal.agent;

import dev.jpages.internal.Reports;
import dev.jpages.internal.hotspot.Buffers;
import dev.jpages.internal.hotspot.Layout;
import dev.jpages.internal.hotspot.Locator;
import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.linux.LinuxProcess;
import dev.jpages.internal.linux.ScanIoctl;
import dev.jpages.internal.linux.Snapshot;
import dev.jpages.internal.linux.SystemRoot;
import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Report;
import dev.jpages.internal.report.Source;
import dev.jpages.internal.sample.Claim;
import dev.jpages.internal.sample.SampleOptions;
import dev.jpages.internal.wire.LayoutFormat;
import java.io.Closeable;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Looks at the JVM that it runs in. */
final class Inspector implements Closeable {
  // What one buffer may take of the application's heap while the agent samples, with a wide margin.
  private static final int HEAP_BYTES_PER_BUFFER = 512;

  private static final long MIN_FREE_HEAP = 2 << 20;

  private final LinuxProcess self = LinuxProcess.self(SystemRoot.LIVE);
  private final Locator locator = new Locator(self);
  private final Reports reports;

  Inspector() {
    this(ScanIoctl.Opener.NONE);
  }

  Inspector(ScanIoctl.Opener scan) {
    reports = new Reports(self, scan, Source.AGENT);
  }

  /**
   * With less free heap, a sample could be the allocation that -XX:+ExitOnOutOfMemoryError acts on.
   */
  static void requireRoom() throws CannotMeasure {
    if (freeHeap() < MIN_FREE_HEAP) {
      throw new CannotMeasure("the heap is full");
    }
  }

  Report report(SampleOptions options) throws IOException {
    int limit = (int) Math.min(LayoutFormat.MAX_BUFFERS, freeHeap() / HEAP_BYTES_PER_BUFFER);
    Buffers direct = new Buffers(Area.DIRECT_BUFFERS, limit);
    Buffers mapped = new Buffers(Area.MAPPED_BUFFERS, limit);
    List<Long> pools =
        findBuffers((isMapped, address, size) -> (isMapped ? mapped : direct).add(address, size));
    return reports.take(
        snapshot -> {
          Layout layout = locate(snapshot, pools);
          return pools.isEmpty()
              ? layout
              : layout
                  .with(direct.claim(pools.get(0), pools.get(1)))
                  .with(mapped.claim(pools.get(2), pools.get(3)));
        },
        Source.AGENT,
        options);
  }

  /** Streams the layout, so that no number of buffers takes any of the application's heap. */
  void writeLayout(DataOutputStream out) throws IOException {
    List<Long> pools =
        findBuffers(
            new BufferFinder.Sink() {
              private int count;

              @Override
              public void accept(boolean mapped, long address, long size) throws IOException {
                if (count++ < LayoutFormat.MAX_BUFFERS) {
                  LayoutFormat.writeBuffer(out, mapped, address, size);
                }
              }
            });
    LayoutFormat.write(out, locate(Snapshot.of(self), pools), pools);
  }

  /** What the heap can still take, garbage not counted as free. */
  static long freeHeap() {
    Runtime runtime = Runtime.getRuntime();
    return runtime.maxMemory() - runtime.totalMemory() + runtime.freeMemory();
  }

  /**
   * Returns the pools' totals, or none if this JDK keeps its buffers in a way that is not known.
   */
  private static List<Long> findBuffers(BufferFinder.Sink sink) throws IOException {
    BufferFinder finder = BufferFinder.forThisJdk();
    if (finder == null) {
      return List.of();
    }
    long[] before = MxBeans.bufferPools();
    finder.find(sink);
    long[] after = MxBeans.bufferPools();
    // What came or went during the walk is not missing.
    List<Long> pools = new ArrayList<>();
    for (int i = 0; i < before.length; i++) {
      pools.add(Math.min(before[i], after[i]));
    }
    return pools;
  }

  private Layout locate(Snapshot snapshot, List<Long> pools) throws IOException {
    Layout layout = locator.locate(snapshot);
    Claim heap = layout.claim(Area.HEAP);
    if (heap != null) {
      layout = layout.with(MxBeans.withUsage(heap));
    }
    String reason = "this JDK keeps its buffers in a list that jpages does not know";
    return pools.isEmpty()
        ? layout.without(Area.DIRECT_BUFFERS, reason).without(Area.MAPPED_BUFFERS, reason)
        : layout;
  }

  @Override
  public void close() throws IOException {
    locator.close();
  }
}
