package dev.jpages.internal.diagnosis;

import dev.jpages.internal.report.Host;
import dev.jpages.internal.report.Placement;
import java.util.List;

/** What a fix can count on where the JVM and jpages run. What is unknown counts as there. */
final class Surroundings {
  private static final List<String> RUNTIMES =
      List.of("kubepods", "/docker/", "docker-", "libpod-", "crio-", "containerd-");

  private Surroundings() {}

  static boolean hasProgram(Host host, String program) {
    List<String> missing = host.target() == null ? null : host.target().missingPrograms();
    return missing == null || !missing.contains(program);
  }

  static boolean hasCapability(Host host, String capability) {
    List<String> missing = host.target() == null ? null : host.target().missingCapabilities();
    return missing == null || !missing.contains(capability);
  }

  /** Whether jpages ran where the host's settings cannot be changed, as in a container. */
  static boolean isConfined(Host host) {
    return !hasCapability(host, "CAP_SYS_ADMIN");
  }

  /** Whether a container runtime owns the group, and so sets its limits anew at each start. */
  static boolean isContainer(Placement.Cgroup cgroup) {
    for (String runtime : RUNTIMES) {
      if (cgroup.path().contains(runtime)) {
        return true;
      }
    }
    return isNamespaceRoot(cgroup);
  }

  /** The host's own root has no limits. The files of this one have other names on the host. */
  static boolean isNamespaceRoot(Placement.Cgroup cgroup) {
    return cgroup.path().equals("/") && !cgroup.limits().isEmpty();
  }
}
