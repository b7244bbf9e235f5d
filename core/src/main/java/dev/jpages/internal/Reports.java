package dev.jpages.internal;

import dev.jpages.internal.diagnosis.Diagnosis;
import dev.jpages.internal.host.HostReader;
import dev.jpages.internal.hotspot.Layout;
import dev.jpages.internal.hotspot.LayoutSource;
import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.linux.LinuxProcess;
import dev.jpages.internal.linux.Mapping;
import dev.jpages.internal.linux.RangeSet;
import dev.jpages.internal.linux.ScanIoctl;
import dev.jpages.internal.linux.Snapshot;
import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Host;
import dev.jpages.internal.report.Jvm;
import dev.jpages.internal.report.Report;
import dev.jpages.internal.report.Sizes;
import dev.jpages.internal.report.Source;
import dev.jpages.internal.report.Timestamps;
import dev.jpages.internal.sample.AddressSpace;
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

/** Makes the report on a JVM from its layout. Every way of running jpages comes through here. */
public final class Reports {
  private final LinuxProcess process;
  private final ScanIoctl.Opener scan;
  private final String sampledBy;

  public Reports(LinuxProcess process, ScanIoctl.Opener scan, String sampledBy) {
    this.process = process;
    this.scan = scan;
    this.sampledBy = sampledBy;
  }

  /** Takes a snapshot, locates the areas in it, samples them, and explains the result. */
  public Report take(LayoutSource source, String locatedBy, SampleOptions options)
      throws IOException {
    Snapshot snapshot = Snapshot.of(process);
    return report(snapshot, source.locate(snapshot), locatedBy, options);
  }

  private Report report(Snapshot snapshot, Layout layout, String locatedBy, SampleOptions options)
      throws IOException {
    List<Mapping> mappings = snapshot.mappings();
    long began = System.nanoTime();
    Jvm jvm = layout.jvm().withPid(process.pid());
    Sample sample;
    try (AddressSpace space = new AddressSpace(process, mappings, scan)) {
      sample =
          new Sampler(space, layout.covering(mappings), options)
              .sample(layout.claim(Area.HEAP) != null && jvm.isOn("UseTransparentHugePages"));
    }
    double millis = Math.round((System.nanoTime() - began) / 1e4) / 100.0;
    Claim heap = layout.claim(Area.HEAP);
    Host host =
        HostReader.read(
            process,
            mappings,
            heap == null ? RangeSet.EMPTY : heap.ranges(),
            sample.cheapToWalk(),
            options.evidence() == Evidence.SMAPS);
    // The kernel answers "nothing there" for a process that is going down.
    if (sample.total().residentBytes() == 0 || process.status().bytes("VmRSS") == null) {
      throw new CannotMeasure("process " + process.pid() + " exited during the sample");
    }
    Source source = new Source(locatedBy, sampledBy, sample.evidence(), millis, List.of(), null);
    Long repeated = sample.total().multiplyMappedBytes();
    if (repeated != null && repeated > sample.total().residentBytes() / 100) {
      source =
          source.withNote(
              "RSS in top and ps is "
                  + Sizes.text(repeated)
                  + " higher: "
                  + ("ZGC".equals(jvm.gc())
                      ? "ZGC maps its heap three times"
                      : "some memory is mapped several times")
                  + ", and jpages counts each page once.");
    }
    Report report =
        new Report(
            Report.SCHEMA_VERSION,
            Timestamps.iso(System.currentTimeMillis()),
            jvm,
            source,
            inOrder(sample, layout),
            sample.total(),
            host,
            List.of());
    return report.withFindings(Diagnosis.of(report));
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
