package dev.jpages.internal.diagnosis;

import dev.jpages.internal.report.Host;
import dev.jpages.internal.report.Placement;
import dev.jpages.internal.report.Sizes;
import dev.jpages.internal.text.NumberList;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** The NUMA nodes that a process is held to. */
final class Nodes {
  private Nodes() {}

  /** Those that its cpuset and a bind policy allow memory on; null if that is unknown. */
  static @Nullable List<Long> allowed(Host host) {
    Placement target = host.target();
    if (target == null) {
      return null;
    }
    String policy = target.memoryPolicy();
    List<Long> bound =
        policy != null && policy.startsWith("bind")
            ? NumberList.parse(policy.substring(policy.indexOf(':') + 1))
            : null;
    return bound != null ? bound : target.memoryNodes();
  }

  /** Such as "0,2". */
  static String text(List<Long> nodes) {
    StringJoiner text = new StringJoiner(",");
    for (long node : nodes) {
      text.add(Long.toString(node));
    }
    return text.toString();
  }

  static String poolFile(long node, long pageSize) {
    return Host.Node.DIRECTORY
        + "/node"
        + node
        + "/hugepages"
        + Sizes.directory(pageSize)
        + "/nr_hugepages";
  }
}
