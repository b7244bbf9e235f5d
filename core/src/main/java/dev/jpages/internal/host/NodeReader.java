package dev.jpages.internal.host;

import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.linux.Fields;
import dev.jpages.internal.linux.SystemRoot;
import dev.jpages.internal.report.Host;
import dev.jpages.internal.text.NumberList;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Reads the NUMA nodes and their free blocks. */
final class NodeReader {
  private NodeReader() {}

  static List<Host.Node> nodes(SystemRoot root) throws IOException {
    List<Long> online = NumberList.parse(root.read(Host.Node.DIRECTORY + "/online"));
    if (online == null) {
      throw new CannotMeasure(Host.Node.DIRECTORY + "/online is no list of nodes");
    }
    List<Host.Node> nodes = new ArrayList<>();
    for (long node : online) {
      String at = Host.Node.DIRECTORY + "/node" + node;
      Fields meminfo = Fields.parse(root.read(at + "/meminfo"));
      Long total = meminfo.bytes("Node " + node + " MemTotal");
      Long free = meminfo.bytes("Node " + node + " MemFree");
      if (total == null || free == null) {
        throw new CannotMeasure(at + "/meminfo lacks MemTotal or MemFree");
      }
      nodes.add(new Host.Node(node, root.read(at + "/cpulist"), total, free));
    }
    return nodes;
  }

  /** Parses {@code buddyinfo}, whose lines read "Node 0, zone Normal 245 592 ...". */
  static List<Host.Zone> zones(String buddyinfo) throws CannotMeasure {
    List<Host.Zone> zones = new ArrayList<>();
    for (String line : NumberList.split(buddyinfo, '\n')) {
      List<String> words = Fields.splitWords(line);
      if (words.size() < 5 || !words.get(2).equals("zone")) {
        throw new CannotMeasure("/proc/buddyinfo has a line that names no zone");
      }
      List<Long> counts = new ArrayList<>();
      for (String count : words.subList(4, words.size())) {
        counts.add(Readings.parse(count, "/proc/buddyinfo"));
      }
      zones.add(
          new Host.Zone(
              Readings.parse(words.get(1).replace(",", ""), "/proc/buddyinfo"),
              words.get(3),
              counts));
    }
    return zones;
  }
}
