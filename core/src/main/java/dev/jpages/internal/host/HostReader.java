package dev.jpages.internal.host;

import dev.jpages.internal.linux.LinuxProcess;
import dev.jpages.internal.linux.SystemRoot;
import dev.jpages.internal.report.Host;
import java.io.IOException;
import java.util.Map;

/** Reads the {@link Host} part of a report. */
public final class HostReader {
  private HostReader() {}

  /**
   * The host as one process sees it.
   *
   * @param cheapToWalk whether numa_maps may be read without holding the process up
   */
  public static Host read(LinuxProcess process, boolean cheapToWalk) throws IOException {
    SystemRoot root = process.root();
    return new Host(
        root.read("/proc/sys/kernel/osrelease"), root.pageSize(), root.pmdSize(), Map.of());
  }
}
