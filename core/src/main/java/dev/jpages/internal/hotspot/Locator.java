package dev.jpages.internal.hotspot;

import static java.util.Objects.requireNonNull;

import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.linux.LinuxProcess;
import dev.jpages.internal.linux.Mapping;
import dev.jpages.internal.linux.Snapshot;
import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Jvm;
import dev.jpages.internal.sample.Claim;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Locates a JVM's areas by reading its memory. The target runs no code for it, so the same reader
 * serves the agent and the CLI. Keep one for repeated samples: it parses the tables once.
 */
public final class Locator implements LayoutSource, Closeable {
  /** Where two overlap, the earlier one has the pages. */
  private static final List<String> AREAS =
      List.of(Area.HEAP, Area.CODE_CACHE, Area.GC_TABLES, Area.THREAD_STACKS, Area.METASPACE);

  private final LinuxProcess process;
  private @Nullable HotSpot opened;
  private @Nullable Areas areas;

  public Locator(LinuxProcess process) {
    this.process = process;
  }

  /**
   * Opens the JVM at the first call. Each call drops the cached memory, so reads are fresh. They
   * fault nothing in, and fail on a page that is in swap.
   */
  public HotSpot hotSpot(Snapshot snapshot) throws IOException {
    if (opened == null) {
      opened = HotSpot.open(snapshot);
      areas = new Areas(opened);
    }
    opened.memory().refresh(snapshot);
    return opened;
  }

  /** For the few pages without which there would be no report. */
  private HotSpot evenFromSwap(Snapshot snapshot) throws IOException {
    HotSpot hotSpot = hotSpot(snapshot);
    hotSpot.memory().allowSwapIn(true);
    return hotSpot;
  }

  /** Who the JVM is. What cannot be read is unknown, with the reason. */
  public Jvm identify(Snapshot snapshot) throws CannotMeasure {
    List<Mapping> mappings = snapshot.mappings();
    JvmKind kind = opened != null ? JvmKind.HOTSPOT : JvmKind.of(process, mappings);
    if (kind == null) {
      throw new CannotMeasure(
          "process "
              + process.pid()
              + (mappings.isEmpty()
                  ? " has exited"
                  : " (" + process.readIfPresent("comm") + ") is not a JVM")
              + "; `jpages list` shows the JVMs");
    }
    String reason = "this is " + kind + ", and jpages reads the layout of HotSpot only";
    String command = null;
    String version = null;
    String gc = null;
    Map<String, Object> values = Map.of();
    List<String> given = null;
    if (kind == JvmKind.HOTSPOT) {
      try {
        HotSpot hotSpot = evenFromSwap(snapshot);
        VmStructs vm = hotSpot.structs();
        long text = vm.word("Arguments::_java_command");
        command = text == 0 ? null : vm.memory.string(text, MainName.MAX_LENGTH);
        version = version(vm);
        gc = hotSpot.flags().collector();
        values = hotSpot.flags().values();
        given = hotSpot.flags().given(values.keySet());
        reason = "the JVM has not chosen a collector that jpages knows";
      } catch (IOException e) {
        reason = CannotMeasure.reason(e);
      }
    }
    String main = MainName.of(MainName.arguments(process), command);
    Map<String, String> unknown = new LinkedHashMap<>();
    if (main == null) {
      unknown.put("main", "the command line names no main class");
    }
    if (version == null) {
      unknown.put("version", reason);
    }
    if (gc == null) {
      unknown.put("gc", reason);
    }
    return new Jvm(process.pid(), main, kind.toString(), version, gc, values, given, unknown);
  }

  @Override
  public Layout locate(Snapshot snapshot) throws IOException {
    Layout layout = locateWithoutBuffers(snapshot);
    if (areas == null || layout.jvm().version() == null) {
      return layout;
    }
    return addUnlistedBuffers(areas.addListedBuffers(layout));
  }

  /**
   * Completes a layout from {@link #locateWithoutBuffers} that has got the JDK's list of buffers:
   * adds the direct buffers that the list lacks, or says that it may lack some.
   */
  public Layout addUnlistedBuffers(Layout layout) {
    return areas == null ? layout : areas.addUnlistedBuffers(layout);
  }

  /** For a caller that has the buffers from the agent, or has no use for them. */
  public Layout locateWithoutBuffers(Snapshot snapshot) throws IOException {
    Jvm jvm = identify(snapshot);
    Layout layout = new Layout(jvm, List.of(), Map.of());
    if (areas == null || jvm.version() == null) {
      String reason = requireNonNull(jvm.unknown().get("version"));
      for (String area : AREAS) {
        layout = layout.without(area, reason);
      }
      return layout.withoutBuffers(reason);
    }
    hotSpot(snapshot);
    for (String area : AREAS) {
      layout = areas.add(area, layout, snapshot.mappings());
    }
    return layout.withoutBuffers("they were not looked for");
  }

  /** The heap alone, after {@link #identify}. Its use is unknown if a collection got in the way. */
  public Claim locateHeap(Jvm jvm, Snapshot snapshot) throws IOException {
    hotSpot(snapshot);
    Layout empty = new Layout(jvm, List.of(), Map.of());
    Layout layout = requireNonNull(areas).add(Area.HEAP, empty, snapshot.mappings());
    Claim heap = layout.claim(Area.HEAP);
    if (heap == null) {
      throw new CannotMeasure(requireNonNull(layout.missing().get(Area.HEAP)));
    }
    return heap;
  }

  /** Whether the world is stopped for a collection. */
  public boolean isCollecting(Snapshot snapshot) throws IOException {
    return new GcPauses(evenFromSwap(snapshot).structs()).isActive();
  }

  /** The counters from memory, which has them also under {@code -XX:+PerfDisableSharedMem}. */
  public PerfCounters counters(Snapshot snapshot) throws IOException {
    VmStructs vm = hotSpot(snapshot).structs();
    long start = vm.word("PerfMemory::_start");
    ByteBuffer copy =
        ByteBuffer.allocate(
                VmStructs.bounded(
                    vm.word("PerfMemory::_top") - start,
                    PerfCounters.MAX_BYTES,
                    "bytes of counters"))
            .order(ByteOrder.nativeOrder());
    while (copy.remaining() >= Long.BYTES) {
      copy.putLong(vm.memory.word(start + copy.position()));
    }
    return new PerfCounters(copy.array());
  }

  private static String version(VmStructs vm) throws IOException {
    String release = vm.text(vm.address(0, "Abstract_VM_Version::_s_vm_release"));
    // JDK 8 gives HotSpot's own number: 25.462-b08 for 1.8.0_462.
    if (vm.has("Flag::flags") && release.startsWith("25.")) {
      return "1.8.0_" + release.substring(3).split("-", 2)[0];
    }
    int build = release.indexOf('+');
    return build < 0 ? release : release.substring(0, build);
  }

  @Override
  public void close() throws IOException {
    if (opened != null) {
      opened.close();
    }
  }
}
