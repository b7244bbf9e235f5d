package dev.jpages.internal.linux;

import java.io.IOException;
import java.util.HashMap;
import java.util.Map;

/**
 * The dynamic symbols of a loaded 64-bit library. They are read from memory, because the file may
 * be in another mount namespace, or replaced by an upgrade.
 */
public final class ElfSymbols {
  private static final int PT_LOAD = 1;
  private static final int PT_DYNAMIC = 2;
  private static final long DT_HASH = 4;
  private static final long DT_STRTAB = 5;
  private static final long DT_SYMTAB = 6;
  private static final long DT_GNU_HASH = 0x6ffffef5;
  private static final int SYMBOL_SIZE = 24;
  private static final int MAX_ENTRIES = 4096;

  private final ProcessMemory memory;
  private final long bias;
  private final Map<Long, Long> tables = new HashMap<>();

  public ElfSymbols(ProcessMemory memory, long base) throws IOException {
    this.memory = memory;
    if (!memory.string(base, 5).equals("\177ELF\2")) {
      throw new CannotMeasure("the library is not a 64-bit ELF file");
    }
    long headers = base + memory.word(base + 32);
    long lowest = Long.MAX_VALUE;
    long dynamic = 0;
    for (long i = Math.min(memory.unsigned(base + 56, 2), MAX_ENTRIES) - 1; i >= 0; i--) {
      long type = memory.unsigned(headers + i * 56, 4);
      long address = memory.word(headers + i * 56 + 16);
      if (type == PT_LOAD) {
        lowest = Math.min(lowest, address);
      } else if (type == PT_DYNAMIC) {
        dynamic = address;
      }
    }
    bias = base - lowest;
    for (long i = 0, tag;
        i < MAX_ENTRIES && (tag = memory.word(bias + dynamic + i * 16)) != 0;
        i++) {
      long value = memory.word(bias + dynamic + i * 16 + 8);
      // glibc relocates these entries in place; musl leaves them as in the file.
      tables.put(tag, value < base ? value + bias : value);
    }
  }

  public long address(String name) throws IOException {
    long symbol = tables.containsKey(DT_GNU_HASH) ? byGnuHash(name) : bySysvHash(name);
    if (symbol == 0) {
      throw new CannotMeasure("the library does not export " + name);
    }
    return bias + memory.word(table(DT_SYMTAB) + symbol * SYMBOL_SIZE + 8);
  }

  private long byGnuHash(String name) throws IOException {
    int hash = 5381;
    for (int i = 0; i < name.length(); i++) {
      hash = hash * 33 + name.charAt(i);
    }
    long table = table(DT_GNU_HASH);
    long bucketCount = Math.max(1, int32(table, 0));
    long buckets = table + 16 + int32(table, 2) * 8;
    long first = int32(buckets, Integer.toUnsignedLong(hash) % bucketCount);
    for (long symbol = first; first != 0 && symbol < first + MAX_ENTRIES; symbol++) {
      if (isNamed(symbol, name)) {
        return symbol;
      }
      if ((int32(buckets, bucketCount + symbol - int32(table, 1)) & 1) != 0) {
        break;
      }
    }
    return 0;
  }

  private long bySysvHash(String name) throws IOException {
    int hash = 0;
    for (int i = 0; i < name.length(); i++) {
      hash = (hash << 4) + name.charAt(i);
      hash = (hash ^ ((hash >>> 24) & 0xf0)) & 0x0fffffff;
    }
    long table = table(DT_HASH);
    long bucketCount = Math.max(1, int32(table, 0));
    long symbol = int32(table, 2 + hash % bucketCount);
    for (int i = 0; symbol != 0 && i < MAX_ENTRIES; i++) {
      if (isNamed(symbol, name)) {
        return symbol;
      }
      symbol = int32(table, 2 + bucketCount + symbol);
    }
    return 0;
  }

  private boolean isNamed(long symbol, String name) throws IOException {
    long offset = int32(table(DT_SYMTAB) + symbol * SYMBOL_SIZE, 0);
    return memory.string(table(DT_STRTAB) + offset, name.length() + 1).equals(name);
  }

  private long int32(long array, long index) throws IOException {
    return memory.unsigned(array + index * 4, 4);
  }

  private long table(long tag) throws CannotMeasure {
    Long address = tables.get(tag);
    if (address == null) {
      throw new CannotMeasure("the library has no dynamic symbol table");
    }
    return address;
  }
}
