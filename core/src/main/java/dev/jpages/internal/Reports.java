package dev.jpages.internal;

import dev.jpages.internal.diagnosis.Diagnosis;
import dev.jpages.internal.host.HostReader;
import dev.jpages.internal.hotspot.Layout;
import dev.jpages.internal.hotspot.LayoutSource;
import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.linux.LinuxProcess;
import dev.jpages.internal.linux.RangeSet;
import dev.jpages.internal.linux.ScanIoctl;
import dev.jpages.internal.linux.Snapshot;
import dev.jpages.internal.malloc.NativeMemory;
import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Host;
import dev.jpages.internal.report.Jvm;
import dev.jpages.internal.report.Report;
import dev.jpages.internal.report.Sizes;
import dev.jpages.internal.report.Source;
import dev.jpages.internal.report.Timestamps;
import dev.jpages.internal.report.Total;
import dev.jpages.internal.sample.Claim;
import dev.jpages.internal.sample.Evidence;
import dev.jpages.internal.sample.Sample;
import dev.jpages.internal.sample.SampleOptions;
import dev.jpages.internal.sample.Sampler;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Makes the report on a JVM. Every way of running jpages comes through here. */
public final class Reports {
  /** Threads, classes and buffers come and go, so a list may change while it is read. */
  private static final int ATTEMPTS = 3;

  private final LinuxProcess process;
  private final ScanIoctl.Opener scan;
  private final String sampledBy;
  private final NativeMemory nativeMemory;

  public Reports(LinuxProcess process, ScanIoctl.Opener scan, String sampledBy) {
    this.process = process;
    this.scan = scan;
    this.sampledBy = sampledBy;
    nativeMemory = new NativeMemory(process);
  }

  /** Takes a snapshot, locates the areas in it, samples them, and explains the result. */
  public Report take(LayoutSource source, String locatedBy, SampleOptions options)
      throws IOException {
    for (int attempt = 1; ; attempt++) {
      Snapshot snapshot = Snapshot.of(process);
      Layout layout = source.locate(snapshot);
      if (!layout.disturbed() || attempt == ATTEMPTS) {
        Layout whole = layout.with(nativeMemory.claim(snapshot, layout));
        Report report = measure(snapshot, whole, locatedBy, options);
        return report.withFindings(Diagnosis.of(report));
      }
    }
  }

  private Report measure(Snapshot snapshot, Layout layout, String locatedBy, SampleOptions options)
      throws IOException {
    long began = System.nanoTime();
    Jvm jvm = layout.jvm().withPid(process.pid());
    Claim heap = layout.claim(Area.HEAP);
    Sample sample =
        Sampler.ofReport(snapshot, scan, Coverage.of(layout, snapshot), options)
            .sample(heap != null && jvm.isOn("UseTransparentHugePages"));
    double millis = Math.round((System.nanoTime() - began) / 1e4) / 100.0;
    Host host =
        HostReader.read(
            process,
            snapshot.mappings(),
            heap == null ? RangeSet.EMPTY : heap.ranges(),
            sample.cheapToWalk(),
            options.evidence() == Evidence.SMAPS);
    process.requireAlive();
    if (sample.total().residentBytes() == 0) {
      throw new CannotMeasure("process " + process.pid() + " exited during the sample");
    }
    return new Report(
        Report.SCHEMA_VERSION,
        Timestamps.iso(System.currentTimeMillis()),
        jvm,
        new Source(
            locatedBy, sampledBy, sample.evidence(), millis, notes(jvm, sample.total()), null),
        inOrder(sample, layout),
        sample.total(),
        host,
        List.of());
  }

  private static List<String> notes(Jvm jvm, Total total) {
    Long repeated = total.multiplyMappedBytes();
    if (repeated == null || repeated <= total.residentBytes() / 100) {
      return List.of();
    }
    String cause =
        "ZGC".equals(jvm.gc())
            ? "ZGC maps its heap three times"
            : "some memory is mapped several times";
    return List.of(
        "RSS in top and ps is "
            + Sizes.text(repeated)
            + " higher: "
            + cause
            + ", and jpages counts each page once.");
  }

  private static List<Area> inOrder(Sample sample, Layout layout) {
    Map<String, Area> sampled = new HashMap<>();
    for (Area area : sample.areas()) {
      sampled.put(area.name(), area);
    }
    List<Area> areas = new ArrayList<>();
    for (String name : Area.NAMES) {
      Area area = sampled.get(name);
      areas.add(
          area != null
              ? area
              : Area.unknown(name, layout.missing().getOrDefault(name, "it was not located")));
    }
    return areas;
  }
}
