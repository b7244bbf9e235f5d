package dev.jpages.internal.hotspot;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.linux.LinuxProcess;
import dev.jpages.internal.linux.Mapping;
import dev.jpages.internal.linux.ProcessMemory;
import java.io.File;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The variables that libjvm.so does not export. Their names are in the file's {@code .symtab},
 * which is not loaded, and which a distribution may have stripped.
 */
public final class SymbolTable {
  // The first page holds the ELF header, the size of each segment and, if there is one, the build
  // id.
  private static final int FIRST_PAGE = 4096;
  private static final int E_SHOFF = 40;
  private static final int E_SHNUM = 60;
  private static final int SECTION_SIZE = 64;
  private static final int SH_TYPE = 4;
  private static final int SH_OFFSET = 24;
  private static final int SH_SIZE = 32;
  private static final int SH_LINK = 40;
  private static final int SHT_SYMTAB = 2;
  private static final int SYMBOL_SIZE = 24;
  private static final int ST_INFO = 4;
  private static final int ST_VALUE = 8;
  private static final int STT_MASK = 0xf;
  private static final int STT_OBJECT = 1;
  private static final int MAX_SECTIONS = 256;
  private static final int MAX_SYMBOLS = 1 << 20;
  private static final int BATCH = 2048;
  private static final int NAMES_WINDOW = 16 << 10;
  private static final long ABSENT = 0;

  private final LinuxProcess process;
  private final ProcessMemory memory;
  private final Mapping library;
  private final Map<String, Long> searched = new HashMap<>();

  SymbolTable(LinuxProcess process, ProcessMemory memory, Mapping library) {
    this.process = process;
    this.memory = memory;
    this.library = library;
  }

  /**
   * Where a variable is in the process. The first call for a name takes some milliseconds.
   *
   * @param name as the linker spells it: {@code _ZN11MetaspaceGC18_capacity_until_GCE}
   */
  public long address(String name) throws IOException {
    Long value = searched.get(name);
    if (value == null) {
      try (RandomAccessFile file = openMappedFile()) {
        value = search(file, (name + '\0').getBytes(US_ASCII));
      }
      searched.put(name, value);
    }
    if (value == ABSENT) {
      throw new CannotMeasure("libjvm.so is stripped, or has no symbol " + name);
    }
    return library.start() + value;
  }

  /** Only root may open map_files, which has the file also after an upgrade has replaced it. */
  private RandomAccessFile openMappedFile() throws IOException {
    String range = Long.toHexString(library.start()) + "-" + Long.toHexString(library.end());
    for (String name : List.of("map_files/" + range, "root" + library.path())) {
      File candidate = process.path(name).toFile();
      if (candidate.isFile() && candidate.canRead() && candidate.length() >= FIRST_PAGE) {
        RandomAccessFile file = new RandomAccessFile(candidate, "r");
        boolean same = false;
        try {
          same = startsAsInMemory(file);
        } finally {
          if (!same) {
            file.close();
          }
        }
        if (same) {
          return file;
        }
      }
    }
    throw new CannotMeasure("the libjvm.so that the JVM loaded was replaced, or cannot be opened");
  }

  private boolean startsAsInMemory(RandomAccessFile file) throws IOException {
    ByteBuffer page = read(file, 0, FIRST_PAGE);
    for (int at = 0; at < FIRST_PAGE; at += Long.BYTES) {
      if (page.getLong(at) != memory.word(library.start() + at)) {
        return false;
      }
    }
    return true;
  }

  private static long search(RandomAccessFile file, byte[] name) throws IOException {
    ByteBuffer header = read(file, 0, FIRST_PAGE);
    int count = VmStructs.bounded(header.getChar(E_SHNUM), MAX_SECTIONS, "ELF sections");
    ByteBuffer sections = read(file, header.getLong(E_SHOFF), count * SECTION_SIZE);
    for (int at = 0; at < sections.limit(); at += SECTION_SIZE) {
      if (sections.getInt(at + SH_TYPE) == SHT_SYMTAB) {
        int link = VmStructs.bounded(sections.getInt(at + SH_LINK), count - 1, "ELF sections");
        Names names = new Names(file, sections.getLong(link * SECTION_SIZE + SH_OFFSET));
        long symbols = sections.getLong(at + SH_SIZE) / SYMBOL_SIZE;
        return search(
            file,
            sections.getLong(at + SH_OFFSET),
            VmStructs.bounded(symbols, MAX_SYMBOLS, "symbols"),
            names,
            name);
      }
    }
    return ABSENT;
  }

  private static long search(RandomAccessFile file, long table, int count, Names names, byte[] name)
      throws IOException {
    byte[] batch = new byte[BATCH * SYMBOL_SIZE];
    ByteBuffer symbols = ByteBuffer.wrap(batch).order(ByteOrder.nativeOrder());
    for (int first = 0; first < count; first += BATCH) {
      int length = Math.min(BATCH, count - first) * SYMBOL_SIZE;
      file.seek(table + (long) first * SYMBOL_SIZE);
      file.readFully(batch, 0, length);
      for (int at = 0; at < length; at += SYMBOL_SIZE) {
        if ((batch[at + ST_INFO] & STT_MASK) == STT_OBJECT
            && names.matches(Integer.toUnsignedLong(symbols.getInt(at)), name)) {
          return symbols.getLong(at + ST_VALUE);
        }
      }
    }
    return ABSENT;
  }

  private static ByteBuffer read(RandomAccessFile file, long position, int length)
      throws IOException {
    byte[] bytes = new byte[length];
    file.seek(position);
    file.readFully(bytes);
    return ByteBuffer.wrap(bytes).order(ByteOrder.nativeOrder());
  }

  /** The table of names, through a window: it has megabytes, mostly in the order of the symbols. */
  private static final class Names {
    private final RandomAccessFile file;
    private final long table;
    private final byte[] window = new byte[NAMES_WINDOW];
    private long start;
    private int length;

    Names(RandomAccessFile file, long table) {
      this.file = file;
      this.table = table;
    }

    boolean matches(long offset, byte[] name) throws IOException {
      if (offset < start || offset + name.length > start + length) {
        file.seek(table + offset);
        start = offset;
        length = file.read(window);
      }
      int at = (int) (offset - start);
      return at + name.length <= length
          && Arrays.equals(window, at, at + name.length, name, 0, name.length);
    }
  }
}
