package dev.jpages.internal.hotspot;

import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.linux.ElfSymbols;
import dev.jpages.internal.linux.ProcessMemory;
import dev.jpages.internal.linux.RangeSet;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;

/**
 * HotSpot's description of its own C++ types: {@code gHotSpotVMStructs} and its sibling tables. The
 * target's memory is not trusted, so every table and string has a limit. A field is named as in
 * C++, {@code Type::_field}; one that this JDK lacks is a {@link CannotMeasure}.
 */
public final class VmStructs {
  static final String UNKNOWN_LAYOUT = "unknown JVM layout: ";
  private static final int MAX_ENTRIES = 8192;
  private static final int MAX_NAME = 128;

  final ProcessMemory memory;
  private final ElfSymbols symbols;
  private final Map<String, Long> offsets = new HashMap<>(1024);
  private final Map<String, Long> statics = new HashMap<>(256);
  private final Map<String, Long> sizes = new HashMap<>();
  private final Map<String, Long> constants = new HashMap<>(512);

  VmStructs(ProcessMemory memory, long libjvm) throws IOException {
    this.memory = memory;
    symbols = new ElfSymbols(memory, libjvm);
    readFields();
    long name = exported("TypeEntryTypeNameOffset");
    long size = exported("TypeEntrySizeOffset");
    for (long entry : entries("Type", name)) {
      sizes.put(text(entry + name), memory.word(entry + size));
    }
    name = exported("IntConstantEntryNameOffset");
    long value = exported("IntConstantEntryValueOffset");
    for (long entry : entries("IntConstant", name)) {
      constants.put(text(entry + name), memory.unsigned(entry + value, 4));
    }
    name = exported("LongConstantEntryNameOffset");
    value = exported("LongConstantEntryValueOffset");
    for (long entry : entries("LongConstant", name)) {
      constants.put(text(entry + name), memory.word(entry + value));
    }
  }

  private void readFields() throws IOException {
    long type = exported("StructEntryTypeNameOffset");
    long field = exported("StructEntryFieldNameOffset");
    long isStatic = exported("StructEntryIsStaticOffset");
    long offset = exported("StructEntryOffsetOffset");
    long address = exported("StructEntryAddressOffset");
    for (long entry : entries("Struct", type)) {
      String name = text(entry + type) + "::" + text(entry + field);
      if (memory.unsigned(entry + isStatic, 4) != 0) {
        statics.put(name, memory.word(entry + address));
      } else {
        offsets.put(name, memory.word(entry + offset));
      }
    }
  }

  private long[] entries(String table, long nameOffset) throws IOException {
    long first = exported(table + "s");
    long stride = exported(table + "EntryArrayStride");
    int count = 0;
    while (memory.word(first + count * stride + nameOffset) != 0) {
      if (++count > MAX_ENTRIES) {
        throw new CannotMeasure("the JVM's " + table + " table has no end");
      }
    }
    long[] entries = new long[count];
    for (int i = 0; i < count; i++) {
      entries[i] = first + i * stride;
    }
    return entries;
  }

  private long exported(String name) throws IOException {
    return memory.word(symbols.address("gHotSpotVM" + name));
  }

  /** The name that a pointer at this address leads to. */
  String text(long pointer) throws IOException {
    return memory.string(memory.word(pointer), MAX_NAME);
  }

  public boolean has(String field) {
    return offsets.containsKey(field) || statics.containsKey(field);
  }

  /** The first of these names that this JDK has: fields move and are renamed between releases. */
  public String either(String... fields) throws CannotMeasure {
    for (String field : fields) {
      if (has(field)) {
        return field;
      }
    }
    throw unknown(fields[0]);
  }

  public long offset(String field) throws CannotMeasure {
    return lookUp(offsets, field);
  }

  /** The address of an object's field, or of the static field of that name. */
  public long address(long object, String field) throws CannotMeasure {
    Long fixed = statics.get(field);
    return fixed != null ? fixed : object + offset(field);
  }

  /** A pointer or {@code size_t} field of an object. */
  public long word(long object, String field) throws IOException {
    return memory.word(address(object, field));
  }

  /** A static pointer or {@code size_t}. */
  public long word(String field) throws IOException {
    return memory.word(lookUp(statics, field));
  }

  /** For a value that may be no pointer at all. */
  long wordOrZero(long address) throws IOException {
    try {
      return memory.word(address);
    } catch (CannotMeasure noPointer) {
      return 0;
    }
  }

  public long int32(long object, String field) throws IOException {
    return memory.unsigned(address(object, field), 4);
  }

  public long sizeOf(String type) throws CannotMeasure {
    return lookUp(sizes, type);
  }

  public long constant(String name) throws CannotMeasure {
    return lookUp(constants, name);
  }

  /** What a {@code VirtualSpace} at this address has reserved. */
  public RangeSet reserved(long space) throws IOException {
    return RangeSet.of(
        word(space, "VirtualSpace::_low_boundary"), word(space, "VirtualSpace::_high_boundary"));
  }

  /** A count that was read from the target, if it is within the limit. */
  public static int bounded(long count, int limit, String what) throws CannotMeasure {
    if (count < 0 || count > limit) {
      throw new CannotMeasure(
          "the JVM's tables list " + count + " " + what + "; the limit is " + limit);
    }
    return (int) count;
  }

  private static long lookUp(Map<String, Long> table, String name) throws CannotMeasure {
    Long value = table.get(name);
    if (value == null) {
      throw unknown(name);
    }
    return value;
  }

  private static CannotMeasure unknown(String name) {
    return new CannotMeasure(UNKNOWN_LAYOUT + "its tables lack " + name);
  }
}
