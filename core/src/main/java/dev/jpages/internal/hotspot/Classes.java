package dev.jpages.internal.hotspot;

import dev.jpages.internal.linux.CannotMeasure;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Reads HotSpot's record of a class, its {@code Klass}, which is known by its address. */
final class Classes {
  private static final int MAX_NAME = 256;
  private static final int MAX_SUBCLASSES = 10_000;

  final VmStructs vm;
  private final long nameOffset;
  private final long lengthOffset;
  private final long bodyOffset;
  private final long olderOffset;

  Classes(VmStructs vm) throws CannotMeasure {
    this.vm = vm;
    nameOffset = vm.offset("Klass::_name");
    lengthOffset = vm.offset("Symbol::_length");
    bodyOffset = vm.offset("Symbol::_body");
    // JDK 8 has the link too, but does not name it.
    olderOffset =
        vm.has("Klass::_next_link")
            ? vm.offset("Klass::_next_link")
            : vm.offset("Klass::_next_sibling") + Long.BYTES;
  }

  /** The class that the same loader loaded before this one, or 0. */
  long older(long klass) throws IOException {
    return vm.memory.word(klass + olderOffset);
  }

  /** The address of the symbol that holds the class's name. */
  long nameSymbol(long klass) throws IOException {
    return vm.memory.word(klass + nameOffset);
  }

  /** As in a class file: {@code java/nio/Bits}. */
  String name(long klass) throws IOException {
    return text(nameSymbol(klass));
  }

  int length(long symbol) throws IOException {
    return (int) vm.memory.unsigned(symbol + lengthOffset, Short.BYTES);
  }

  String text(long symbol) throws IOException {
    return vm.memory.string(symbol + bodyOffset, Math.min(length(symbol), MAX_NAME));
  }

  /** False also for 0, which stands for a class that is not loaded. */
  boolean isInitialised(long klass) throws IOException {
    return klass != 0
        && vm.memory.unsigned(vm.address(klass, "InstanceKlass::_init_state"), 1)
            == vm.constant("InstanceKlass::fully_initialized");
  }

  /** The direct subclasses, of every loader. */
  List<Long> subclasses(long klass) throws IOException {
    List<Long> found = new ArrayList<>();
    for (long each = klass == 0 ? 0 : vm.word(klass, "Klass::_subklass");
        each != 0;
        each = vm.word(each, "Klass::_next_sibling")) {
      found.add(each);
      VmStructs.bounded(found.size(), MAX_SUBCLASSES, "subclasses");
    }
    return found;
  }
}
