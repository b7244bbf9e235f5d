package dev.jpages.internal.hotspot;

import dev.jpages.internal.linux.CannotMeasure;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;

/** Where the fields of a Java class lie: in its objects, or for a static one, in its mirror. */
final class JavaFields {
  private static final int MAX_FIELDS = 4096;

  private final Classes classes;
  private final VmStructs vm;
  private final long constants;
  private final Map<String, Long> offsets = new HashMap<>();

  /** The fields that this class declares itself. */
  JavaFields(Classes classes, long klass) throws IOException {
    this.classes = classes;
    vm = classes.vm;
    constants = vm.word(klass, "InstanceKlass::_constants") + vm.sizeOf("ConstantPool");
    if (vm.has("InstanceKlass::_fieldinfo_stream")) {
      readStream(klass);
    } else {
      readArray(klass);
    }
  }

  boolean has(String name) {
    return offsets.containsKey(name);
  }

  /** The offset of the first of these names that the class has. */
  long offset(String... names) throws CannotMeasure {
    for (String name : names) {
      Long offset = offsets.get(name);
      if (offset != null) {
        return offset;
      }
    }
    throw new CannotMeasure(
        VmStructs.UNKNOWN_LAYOUT + "a class of the JDK lacks the field " + names[0]);
  }

  /** Up to JDK 20, each field is a row of 16-bit numbers. */
  private void readArray(long klass) throws IOException {
    long row = vm.address(vm.word(klass, "InstanceKlass::_fields"), "Array<u2>::_data");
    long count =
        vm.memory.unsigned(vm.address(klass, "InstanceKlass::_java_fields_count"), Short.BYTES);
    for (int left = VmStructs.bounded(count, MAX_FIELDS, "fields"); left > 0; left--) {
      long packed =
          (column(row, "FieldInfo::high_packed_offset") << Short.SIZE)
              | column(row, "FieldInfo::low_packed_offset");
      add(column(row, "FieldInfo::name_index_offset"), packed >> vm.constant("FIELDINFO_TAG_SIZE"));
      row += vm.constant("FieldInfo::field_slots") * Short.BYTES;
    }
  }

  private long column(long row, String name) throws IOException {
    return vm.memory.unsigned(row + vm.constant(name) * Short.BYTES, Short.BYTES);
  }

  /** From JDK 21, they are a stream of numbers. Three flags each add one more to a field. */
  private void readStream(long klass) throws IOException {
    long optional =
        (1L << vm.constant("FieldInfo::FieldFlags::_ff_initialized"))
            | (1L << vm.constant("FieldInfo::FieldFlags::_ff_generic"))
            | (1L << vm.constant("FieldInfo::FieldFlags::_ff_contended"));
    Unsigned5 stream =
        new Unsigned5(
            vm.address(vm.word(klass, "InstanceKlass::_fieldinfo_stream"), "Array<u1>::_data"));
    int count = VmStructs.bounded(stream.next(), MAX_FIELDS, "fields");
    stream.skip(1); // The count of injected fields, which come last.
    for (int i = 0; i < count; i++) {
      long nameIndex = stream.next();
      stream.skip(1); // The signature.
      add(nameIndex, stream.next());
      stream.skip(1); // The access flags.
      stream.skip(Long.bitCount(stream.next() & optional));
    }
  }

  private void add(long nameIndex, long offset) throws IOException {
    offsets.put(classes.text(vm.memory.word(constants + nameIndex * Long.BYTES)), offset);
  }

  /** HotSpot's coding of a number in one to five bytes, none of which is zero. */
  private final class Unsigned5 {
    private static final int MAX_BYTES = 5;
    private static final int LAST_BELOW = 192;
    private static final int BITS_PER_BYTE = 6;

    private long position;

    Unsigned5(long start) {
      position = start;
    }

    long next() throws IOException {
      long sum = 0;
      for (int i = 0; i < MAX_BYTES; i++) {
        long digit = vm.memory.unsigned(position++, 1);
        sum += (digit - 1) << (BITS_PER_BYTE * i);
        if (digit < LAST_BELOW) {
          break;
        }
      }
      return sum;
    }

    void skip(int numbers) throws IOException {
      for (int i = 0; i < numbers; i++) {
        next();
      }
    }
  }
}
