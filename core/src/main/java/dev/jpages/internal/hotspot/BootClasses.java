package dev.jpages.internal.hotspot;

import dev.jpages.internal.linux.CannotMeasure;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/** Finds each {@link JdkClass} among the boot loader's classes, which never move or go. */
final class BootClasses {
  private static final int MAX_CLASSES = 100_000;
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
    Map<Long, Long> bySymbol = new HashMap<>();
    int count = 0;
    for (long klass = newest; klass != 0 && klass != newestSeen; klass = classes.older(klass)) {
      VmStructs.bounded(++count, MAX_CLASSES, "boot classes");
      bySymbol.put(classes.nameSymbol(klass), klass);
    }
    // In address order, each page of names is read once.
    for (long symbol : sorted(bySymbol)) {
      int length = classes.length(symbol);
      if (length < MAX_NAME && wantedLengths[length]) {
        JdkClass type = wanted.get(classes.text(symbol));
        if (type != null) {
          found.put(type, bySymbol.getOrDefault(symbol, 0L));
        }
      }
    }
    newestSeen = newest;
  }

  private static long[] sorted(Map<Long, Long> map) {
    long[] keys = new long[map.size()];
    int count = 0;
    for (long key : map.keySet()) {
      keys[count++] = key;
    }
    Arrays.sort(keys);
    return keys;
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
