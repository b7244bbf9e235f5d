package dev.jpages.internal.hotspot;

import dev.jpages.internal.linux.ProcessMemory;
import dev.jpages.internal.report.Jvm;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Reads objects in the Java heap, each known by its address, with 0 for null. A collection may move
 * an object at any moment, so a reader checks the class of each one that it reaches.
 */
final class JavaObjects {
  private static final int FIRST_JDK_WITH_MIRROR_HANDLES = 10;
  private static final long FORWARDED = 0b11;
  private static final int MAX_ARRAY = 1 << 16;

  private enum Header {
    COMPACT(8),
    NARROW_CLASS(12),
    WIDE_CLASS(16);

    final int size;

    Header(int size) {
      this.size = size;
    }
  }

  /** How a 32-bit pointer becomes an address. */
  private record Compression(long base, long shift) {
    static Compression read(VmStructs vm, String owner, String field) throws IOException {
      // It was in Universe up to JDK 12, and lost its struct in JDK 22 to 24.
      String base =
          vm.either(
              owner + "::_base", owner + "::" + field + "._base", "Universe::" + field + "._base");
      return new Compression(vm.word(base), vm.int32(0, base.replace("_base", "_shift")));
    }

    long expand(long narrow) {
      return narrow == 0 ? 0 : base + (narrow << shift);
    }
  }

  final Classes classes;
  final BootClasses boot;
  private final ProcessMemory memory;
  private final VmStructs vm;
  private final boolean mirrorsAreHandles;
  private final boolean shenandoah;
  private final @Nullable ZgcPointers zgc;
  private final boolean narrowOops;
  private final Compression oops;
  private final Compression classPointers;
  private final Header header;
  private final long classShift;
  private final Map<Long, JavaFields> fields = new HashMap<>();

  JavaObjects(HotSpot hotSpot, Jvm jvm) throws IOException {
    vm = hotSpot.structs();
    memory = hotSpot.memory();
    classes = new Classes(vm);
    boot = new BootClasses(classes);
    mirrorsAreHandles = jvm.feature() >= FIRST_JDK_WITH_MIRROR_HANDLES;
    shenandoah = "Shenandoah".equals(jvm.gc());
    zgc =
        "ZGC".equals(jvm.gc()) ? new ZgcPointers(vm, new ZgcHeap(hotSpot, Heap.address(vm))) : null;
    narrowOops = hotSpot.flags().isOn("UseCompressedOops");
    oops = Compression.read(vm, "CompressedOops", "_narrow_oop");
    classPointers = Compression.read(vm, "CompressedKlassPointers", "_narrow_klass");
    header = header(hotSpot.flags());
    classShift = header == Header.COMPACT ? vm.constant("markWord::klass_shift") : 0;
  }

  private static Header header(VmFlags flags) throws IOException {
    if (flags.isOn("UseCompactObjectHeaders")) {
      return Header.COMPACT;
    }
    // JDK 27 has no such flag, and always compresses.
    String narrow = "UseCompressedClassPointers";
    return flags.has(narrow) && !flags.isOn(narrow) ? Header.WIDE_CLASS : Header.NARROW_CLASS;
  }

  /** Sees, besides the pauses, when ZGC begins to move objects. */
  GcPauses pauses() throws IOException {
    return new GcPauses(vm, zgc == null ? 0 : zgc.epochAddress());
  }

  /** Drops what was read, so that the next read is fresh. */
  void forget() {
    memory.forget();
  }

  /** Whether the program has come to use the class. */
  boolean isUsed(JdkClass type) throws IOException {
    return classes.isInitialised(boot.get(type));
  }

  JavaFields fields(long klass) throws IOException {
    JavaFields known = fields.get(klass);
    if (known == null) {
      known = new JavaFields(classes, klass);
      fields.put(klass, known);
    }
    return known;
  }

  /** The offset of a field in the objects of a class that is loaded. */
  long offset(JdkClass type, String field) throws IOException {
    return fields(boot.get(type)).offset(field);
  }

  /** The address of a static field: the first of these names that the class has. */
  long staticField(long klass, String... names) throws IOException {
    long slot = vm.address(klass, "Klass::_java_mirror");
    long mirror = mirrorsAreHandles ? handle(slot) : current(memory.word(slot));
    return mirror + fields(klass).offset(names);
  }

  /** The object that the {@code OopHandle} at this address holds. */
  long handle(long address) throws IOException {
    long slot = memory.word(address);
    return slot == 0 ? 0 : current(memory.word(slot));
  }

  long word(long field) throws IOException {
    return unsigned(field, Long.BYTES);
  }

  long int32(long field) throws IOException {
    return unsigned(field, Integer.BYTES);
  }

  boolean isTrue(long field) throws IOException {
    return unsigned(field, 1) != 0;
  }

  private long unsigned(long field, int size) throws IOException {
    return memory.unsigned(zgc == null ? field : zgc.readable(field), size);
  }

  /** The object that a field of this object refers to. */
  long field(long object, JdkClass type, String name) throws IOException {
    return reference(object + offset(type, name));
  }

  /** The object that the field at this address refers to. */
  long reference(long field) throws IOException {
    return current(narrowOops ? oops.expand(int32(field)) : word(field));
  }

  /** The same, for a field that is null or holds an object of just this class. */
  long reference(long field, JdkClass type) throws IOException {
    long object = reference(field);
    if (object != 0 && classOf(object) != boot.get(type)) {
      throw moved();
    }
    return object;
  }

  /**
   * ZGC and Shenandoah copy an object while the program runs, and leave pointers to the old one.
   */
  private long current(long object) throws IOException {
    if (zgc != null) {
      return zgc.resolve(object);
    }
    if (!shenandoah || object == 0) {
      return object;
    }
    // Shenandoah notes the copy in the old header.
    long mark = word(object);
    return (mark & FORWARDED) == FORWARDED && mark != FORWARDED ? mark - FORWARDED : object;
  }

  long classOf(long object) throws IOException {
    if (header == Header.COMPACT) {
      return classPointers.expand(word(object) >>> classShift);
    }
    return header == Header.NARROW_CLASS
        ? classPointers.expand(int32(object + Long.BYTES))
        : word(object + Long.BYTES);
  }

  /** The elements of an array of objects, without its nulls. */
  long[] elements(long array) throws IOException {
    int length = (int) int32(array + header.size);
    if (length < 0 || length > MAX_ARRAY || !classes.name(classOf(array)).startsWith("[L")) {
      throw moved();
    }
    long layout = vm.int32(classOf(array), "Klass::_layout_helper");
    long first = array + ((layout >> vm.constant("Klass::_lh_header_size_shift")) & 0xff);
    long[] elements = new long[length];
    int count = 0;
    for (long i = length - 1L; i >= 0; i--) {
      long element = reference(first + i * (narrowOops ? Integer.BYTES : Long.BYTES));
      if (element != 0) {
        elements[count++] = element;
      }
    }
    return Arrays.copyOf(elements, count);
  }

  static Disturbed moved() {
    return new Disturbed("the collector moved the list of buffers while it was read");
  }
}
