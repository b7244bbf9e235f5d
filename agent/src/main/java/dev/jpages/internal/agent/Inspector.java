package dev.jpages.internal.agent;

import dev.jpages.internal.Reports;
import dev.jpages.internal.hotspot.Buffers;
import dev.jpages.internal.hotspot.Layout;
import dev.jpages.internal.hotspot.LayoutSource;
import dev.jpages.internal.hotspot.Locator;
import dev.jpages.internal.linux.LinuxProcess;
import dev.jpages.internal.linux.ScanIoctl;
import dev.jpages.internal.linux.Snapshot;
import dev.jpages.internal.linux.SystemRoot;
import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Report;
import dev.jpages.internal.report.Source;
import dev.jpages.internal.room.Visit;
import dev.jpages.internal.sample.SampleOptions;
import dev.jpages.internal.wire.BufferFormat;
import java.io.Closeable;
import java.io.IOException;

/** Reads the tables and pages of the JVM that it runs in, each time after a look at the room. */
final class Inspector implements Closeable {
  private final LinuxProcess self = LinuxProcess.self(SystemRoot.LIVE);
  private final Locator locator = new Locator(self);
  private final OwnRoom room = new OwnRoom(self, locator);
  private final Reports reports;
  private Visit visit = Visit.FIRST_SAMPLE;

  Inspector(ScanIoctl.Opener scan) {
    reports = new Reports(self, scan, Source.AGENT);
  }

  /** Loads the guard while the JVM is young, since loading it takes room too. */
  void prepare() {
    try {
      room.require(visit);
    } catch (IOException e) {
      // Each sample asks again, and reports the answer.
    }
  }

  Report report(SampleOptions options) throws IOException {
    room.require(visit);
    Report report = reports.take(new WithBuffers(), Source.AGENT, options);
    visit = Visit.LATER_SAMPLE;
    return report;
  }

  /** What is where, but for the buffers. */
  Layout layout() throws IOException {
    room.require(visit);
    Layout layout = locator.locateWithoutBuffers(Snapshot.of(self));
    visit = Visit.LATER_SAMPLE;
    return layout;
  }

  @Override
  public void close() throws IOException {
    locator.close();
  }

  private final class WithBuffers implements LayoutSource {
    @Override
    public Layout locate(Snapshot snapshot) throws IOException {
      Buffers direct = new Buffers(Area.DIRECT_BUFFERS, BufferFormat.MAX_BUFFERS);
      Buffers mapped = new Buffers(Area.MAPPED_BUFFERS, BufferFormat.MAX_BUFFERS);
      BufferFormat.Pools pools =
          BufferFinder.findAll(
              (isMapped, address, size) -> (isMapped ? mapped : direct).add(address, size));
      return locator.addUnlistedBuffers(
          BufferFormat.into(
              locator.locateWithoutBuffers(snapshot), BufferFormat.claims(direct, mapped, pools)));
    }
  }
}
