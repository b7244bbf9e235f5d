package dev.jpages.internal.hotspot;

import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.linux.ProcessMemory;
import dev.jpages.internal.report.Jvm;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The JVM's flags, with the values that it settled on. */
public final class VmFlags {
  private static final List<String> SWITCHES =
      List.of(
          "UseTransparentHugePages",
          "UseLargePages",
          "UseHugeTLBFS",
          "UseSHM",
          "AlwaysPreTouch",
          "UseCompressedOops",
          "UseNUMA",
          "UseNUMAInterleaving",
          "THPStackMitigation",
          "ZGenerational",
          "DisableAttachMechanism",
          "EnableDynamicAgentLoading",
          "ReduceSignalUsage");
  private static final List<String> SIZES =
      List.of(
          "InitialHeapSize",
          "MaxHeapSize",
          "LargePageSizeInBytes",
          "G1HeapRegionSize",
          "ReservedCodeCacheSize",
          "MaxMetaspaceSize",
          "MaxDirectMemorySize",
          "ThreadStackSize");
  private static final Map<String, String> COLLECTORS =
      Map.of(
          "UseSerialGC",
          "Serial",
          "UseParallelGC",
          "Parallel",
          "UseG1GC",
          "G1",
          "UseShenandoahGC",
          "Shenandoah",
          "UseZGC",
          "ZGC",
          "UseEpsilonGC",
          "Epsilon",
          "UseConcMarkSweepGC",
          "CMS");
  static final String HEAP_FILE = "AllocateHeapAt";
  private static final String TRACKING = "NativeMemoryTracking";
  private static final String TRIM_INTERVAL = "TrimNativeHeapInterval";

  // HotSpot turns these off where the host refuses them, and leaves no trace of it in the flag.
  private static final List<String> OVERRIDDEN =
      List.of("UseTransparentHugePages", "UseLargePages", "UseHugeTLBFS", "UseSHM");

  private final @Nullable JvmOptions options;
  private final ProcessMemory memory;
  private final Map<String, Long> addresses = new HashMap<>(2048);

  VmFlags(VmStructs vm) throws IOException {
    memory = vm.memory;
    // Flag on JDK 8.
    String type = vm.has("JVMFlag::flags") ? "JVMFlag" : "Flag";
    long first = vm.word(type + "::flags");
    long size = vm.sizeOf(type);
    long nameOffset = vm.offset(type + "::_name");
    long addressOffset = vm.offset(type + "::_addr");
    // The last entry only ends the table.
    for (int i = VmStructs.bounded(vm.word(type + "::numFlags"), 8192, "flags") - 2; i >= 0; i--) {
      long flag = first + i * size;
      addresses.put(vm.text(flag + nameOffset), memory.word(flag + addressOffset));
    }
    options = readOptions(vm);
  }

  private static @Nullable JvmOptions readOptions(VmStructs vm) throws IOException {
    try {
      return new JvmOptions(vm);
    } catch (CannotMeasure e) {
      // The settled values are then all that is known.
      return null;
    }
  }

  /** Those of these flags that the JVM's options name; null if the options cannot be read. */
  @Nullable List<String> given(Set<String> flags) {
    if (options == null) {
      return null;
    }
    List<String> given = new ArrayList<>();
    for (String flag : flags) {
      if (options.name(flag)) {
        given.add(flag);
      }
    }
    return given;
  }

  Map<String, Object> values() throws IOException {
    Map<String, Object> values = new LinkedHashMap<>();
    for (String name : SWITCHES) {
      if (addresses.containsKey(name)) {
        values.put(name, isOn(name));
        if (OVERRIDDEN.contains(name) && options != null && options.turnOn(name) && !isOn(name)) {
          values.put(name + Jvm.REQUESTED, true);
        }
      }
    }
    if (text(HEAP_FILE) != null) {
      values.put(HEAP_FILE, true);
    }
    if ("summary".equals(text(TRACKING)) || "detail".equals(text(TRACKING))) {
      values.put(TRACKING, true);
    }
    if (has(TRIM_INTERVAL)) {
      values.put(TRIM_INTERVAL, Integer.toUnsignedLong(int32(TRIM_INTERVAL)));
    }
    for (String name : SIZES) {
      Long address = addresses.get(name);
      long value = address == null ? -1 : memory.word(address);
      // "No limit" is a number near 2^64.
      if (value >= 0) {
        values.put(name, value);
      }
    }
    return values;
  }

  public boolean has(String name) {
    return addresses.containsKey(name);
  }

  /** A flag of 64 bits: size_t, intx, uintx or uint64_t. "No limit", near 2^64, is negative. */
  public long word(String name) throws IOException {
    return memory.word(address(name));
  }

  /** A flag of type int or uint. */
  public int int32(String name) throws IOException {
    return (int) memory.unsigned(address(name), Integer.BYTES);
  }

  private long address(String name) throws CannotMeasure {
    Long address = addresses.get(name);
    if (address == null) {
      throw new CannotMeasure("this JVM has no flag " + name);
    }
    return address;
  }

  /** False also for a flag that this JDK does not have. */
  public boolean isOn(String name) throws IOException {
    Long address = addresses.get(name);
    return address != null && memory.unsigned(address, 1) != 0;
  }

  /** A string flag; null if it is not set, or this JDK does not have it. */
  public @Nullable String text(String name) throws IOException {
    Long address = addresses.get(name);
    return address == null || memory.word(address) == 0
        ? null
        : memory.string(memory.word(address), 4096);
  }

  @Nullable String collector() throws IOException {
    for (Map.Entry<String, String> collector : COLLECTORS.entrySet()) {
      if (isOn(collector.getKey())) {
        return collector.getValue();
      }
    }
    return null;
  }
}
