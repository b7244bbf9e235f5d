package dev.jpages.internal.linux;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Tells a frame's NUMA node, from the memory blocks that sysfs lists under each node. */
public final class FrameNodes {
  public static final int UNKNOWN = -1;
  private static final String NODES = "/sys/devices/system/node";

  private final Map<Long, Integer> nodeOfBlock = new HashMap<>();
  private final long framesPerBlock;
  private final int onlyNode;
  private long lastBlockStart = Long.MAX_VALUE;
  private int lastNode;

  public FrameNodes(SystemRoot root) throws IOException {
    List<Integer> nodes = new ArrayList<>();
    for (String name : root.list(NODES)) {
      if (isNumbered(name, "node")) {
        nodes.add(Integer.valueOf(name.substring(4)));
      }
    }
    onlyNode = nodes.size() == 1 ? nodes.get(0) : UNKNOWN;
    String blockSize =
        nodes.size() > 1 ? root.readIfPresent("/sys/devices/system/memory/block_size_bytes") : null;
    framesPerBlock = blockSize == null ? 0 : Long.parseLong(blockSize, 16) / root.pageSize();
    for (int node : framesPerBlock == 0 ? List.<Integer>of() : nodes) {
      for (String name : root.list(NODES + "/node" + node)) {
        if (isNumbered(name, "memory")) {
          // A block that straddles two nodes does not tell.
          Long block = Long.valueOf(name.substring(6));
          nodeOfBlock.put(block, nodeOfBlock.containsKey(block) ? UNKNOWN : node);
        }
      }
    }
  }

  /** The node, or {@link #UNKNOWN}. With a single node, a hidden frame (0) has an answer too. */
  public int nodeOf(long frame) {
    if (framesPerBlock == 0 || frame == 0) {
      return onlyNode;
    }
    if (frame < lastBlockStart || frame >= lastBlockStart + framesPerBlock) {
      lastBlockStart = frame - frame % framesPerBlock;
      lastNode = nodeOfBlock.getOrDefault(frame / framesPerBlock, UNKNOWN);
    }
    return lastNode;
  }

  private static boolean isNumbered(String name, String prefix) {
    return name.startsWith(prefix)
        && name.length() > prefix.length()
        && Character.isDigit(name.charAt(prefix.length()));
  }
}
