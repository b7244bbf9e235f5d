package dev.jpages.internal.hotspot;

import static java.util.Objects.requireNonNull;

import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.linux.LinuxProcess;
import dev.jpages.internal.linux.Mapping;
import dev.jpages.internal.linux.RangeSet;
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
  private static final String NEEDS_AGENT =
      "only the agent can tell buffers from other memory; they count as ";

  private interface Finder {
    Claim find(VmStructs vm) throws IOException;
  }

  private final LinuxProcess process;
  private @Nullable HotSpot opened;
  private @Nullable Metaspace metaspace;

  public Locator(LinuxProcess process) {
    this.process = process;
  }

  /** Opens the JVM at the first call. Each call drops the cached memory, so reads are fresh. */
  public HotSpot hotSpot(Snapshot snapshot) throws IOException {
    if (opened == null) {
      opened = HotSpot.open(process, snapshot.mappings());
    }
    opened.memory().forget();
    return opened;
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
        HotSpot hotSpot = hotSpot(snapshot);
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
  public Layout locate(Snapshot snapshot) throws CannotMeasure {
    List<Mapping> mappings = snapshot.mappings();
    Jvm jvm = identify(snapshot);
    Layout layout =
        new Layout(
            jvm,
            List.of(),
            Map.of(
                Area.DIRECT_BUFFERS,
                NEEDS_AGENT + Area.NATIVE,
                Area.MAPPED_BUFFERS,
                NEEDS_AGENT + Area.FILES));
    RangeSet mapped = RangeSet.of(mappings, m -> true);
    layout = add(layout, Area.HEAP, vm -> heap(vm, jvm).claim(mappings));
    layout = add(layout, Area.CODE_CACHE, vm -> within(mapped, Area.CODE_CACHE, codeCache(vm)));
    layout =
        add(layout, Area.GC_TABLES, vm -> within(mapped, Area.GC_TABLES, heap(vm, jvm).tables()));
    layout = add(layout, Area.THREAD_STACKS, vm -> ThreadStacks.claim(vm, mappings));
    return add(
        layout,
        Area.METASPACE,
        vm -> {
          if (metaspace == null) {
            metaspace = new Metaspace(vm, jvm.feature());
          }
          return Claim.of(Area.METASPACE, metaspace.ranges(mappings));
        });
  }

  /** The heap alone, after {@link #identify}. */
  public Claim locateHeap(Jvm jvm, Snapshot snapshot) throws IOException {
    return heap(hotSpot(snapshot).structs(), jvm).claim(snapshot.mappings());
  }

  public boolean isCollecting(Jvm jvm, Snapshot snapshot) throws IOException {
    return heap(hotSpot(snapshot).structs(), jvm).isCollecting();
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

  private Layout add(Layout layout, String name, Finder finder) {
    if (opened == null || layout.jvm().version() == null) {
      return layout.without(name, requireNonNull(layout.jvm().unknown().get("version")));
    }
    try {
      return layout.with(finder.find(opened.structs()));
    } catch (IOException e) {
      return layout.without(name, CannotMeasure.reason(e)).asDisturbed();
    }
  }

  private Heap heap(VmStructs vm, Jvm jvm) throws IOException {
    return new Heap(vm, requireNonNull(opened).flags(), jvm);
  }

  private static Claim within(RangeSet mapped, String name, RangeSet ranges) throws CannotMeasure {
    if (ranges.isEmpty() || !ranges.minus(mapped).isEmpty()) {
      throw new CannotMeasure("the range that the JVM's tables name is not mapped");
    }
    return Claim.of(name, ranges);
  }

  private static RangeSet codeCache(VmStructs vm) throws IOException {
    return vm.has("CodeCache::_low_bound")
        ? RangeSet.of(vm.word("CodeCache::_low_bound"), vm.word("CodeCache::_high_bound"))
        : vm.reserved(vm.address(vm.word("CodeCache::_heap"), "CodeHeap::_memory"));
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
