package dev.jpages.internal.hotspot;

import dev.jpages.internal.linux.CannotMeasure;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/** Finds each {@link JdkClass} among the boot loader's classes, which never move or go. */
final class BootClasses {
  private static final int MAX_CLASSES = 1 << 17;
  private static final int FIRST_CAPACITY = 512;
  private static final int PAGE_BITS = 12;
  private static final int MAX_NAME = 64;

  private final Classes classes;
  private final VmStructs vm;
  private final long listHead;
  private final Map<String, JdkClass> wanted = new HashMap<>();
  private final boolean[] wantedLengths = new boolean[MAX_NAME];
  private final Map<JdkClass, Long> found = new HashMap<>();
  private long newestSeen;

  BootClasses(Classes classes) throws IOException {
    this.classes = classes;
    vm = classes.vm;
    listHead = listHead(vm);
    for (JdkClass type : JdkClass.values()) {
      wanted.put(type.binaryName, type);
    }
    // Its name on JDK 8.
    wanted.put("sun/misc/Cleaner", JdkClass.CLEANER);
    for (String name : wanted.keySet()) {
      wantedLengths[name.length()] = true;
    }
  }

  /** The class as of the last {@link #update}; 0 if it was not loaded. */
  long get(JdkClass type) {
    return found.getOrDefault(type, 0L);
  }

  /** Looks at the classes that were loaded since the last call. */
  void update() throws IOException {
    long newest = vm.memory.word(listHead);
    long[] newer = new long[FIRST_CAPACITY];
    long[] symbols = new long[FIRST_CAPACITY];
    int count = 0;
    for (long klass = newest; klass != 0 && klass != newestSeen; klass = classes.older(klass)) {
      if (VmStructs.bounded(count, MAX_CLASSES - 1, "boot classes") == newer.length) {
        newer = Arrays.copyOf(newer, 2 * count);
        symbols = Arrays.copyOf(symbols, 2 * count);
      }
      newer[count] = klass;
      symbols[count++] = classes.nameSymbol(klass);
    }
    for (int index : inPageOrder(symbols, count)) {
      note(newer[index], symbols[index]);
    }
    newestSeen = newest;
  }

  private void note(long klass, long name) throws IOException {
    int length = classes.length(name);
    JdkClass type =
        length < MAX_NAME && wantedLengths[length] ? wanted.get(classes.text(name)) : null;
    if (type != null) {
      found.put(type, klass);
    }
  }

  /** The indexes of the addresses, in an order that reads each page once. */
  private static int[] inPageOrder(long[] addresses, int count) {
    long[] keys = new long[count];
    for (int i = 0; i < count; i++) {
      keys[i] = (addresses[i] >>> PAGE_BITS) * MAX_CLASSES + i;
    }
    Arrays.sort(keys);
    int[] indexes = new int[count];
    for (int i = 0; i < count; i++) {
      indexes[i] = Math.floorMod(keys[i], MAX_CLASSES);
    }
    return indexes;
  }

  /** Where the loader of {@code Object} keeps its newest class. */
  private static long listHead(VmStructs vm) throws IOException {
    long object =
        vm.word(
            vm.either(
                "vmClasses::_klasses[static_cast<int>(vmClassID::Object_klass_knum)]",
                "SystemDictionary::_well_known_klasses[SystemDictionary::Object_klass_knum]"));
    String owner = vm.either("Klass::_class_loader_data", "InstanceKlass::_class_loader_data");
    long loader = vm.word(object, owner);
    if (vm.has("ClassLoaderData::_klasses")) {
      return vm.address(loader, "ClassLoaderData::_klasses");
    }
    // JDK 8 does not name the field. It is the one that leads to a class of this loader.
    for (long field = loader; field < loader + vm.sizeOf("ClassLoaderData"); field += Long.BYTES) {
      if (vm.wordOrZero(vm.address(vm.memory.word(field), owner)) == loader) {
        return field;
      }
    }
    throw new CannotMeasure(VmStructs.UNKNOWN_LAYOUT + "the boot loader has no list of classes");
  }
}
