package dev.jpages.internal.hotspot;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.linux.LinuxProcess;
import dev.jpages.internal.linux.Mapping;
import dev.jpages.internal.linux.ProcessMemory;
import java.io.File;
import java.io.IOException;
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
   * Where a variable is in the process. Unless {@link #search} had the name, this takes some
   * milliseconds.
   *
   * @param name as the linker spells it: {@code _ZN11MetaspaceGC18_capacity_until_GCE}
   */
  public long address(String name) throws IOException {
    search(List.of(name));
    long value = searched.getOrDefault(name, ABSENT);
    if (value == ABSENT) {
      throw new CannotMeasure("libjvm.so is stripped, or has no symbol " + name);
    }
    return library.start() + value;
  }

  /** Looks these names up in one pass over the file, for later calls of {@link #address}. */
  public void search(List<String> names) throws IOException {
    Map<String, Long> values = new HashMap<>();
    for (String name : names) {
      if (!searched.containsKey(name)) {
        values.put(name, ABSENT);
      }
    }
    if (!values.isEmpty()) {
      try (ElfFile file = new ElfFile(mappedFile())) {
        search(file, values);
      }
      searched.putAll(values);
    }
  }

  /** Only root may open map_files, which has the file also after an upgrade has replaced it. */
  private File mappedFile() throws IOException {
    String range = Long.toHexString(library.start()) + "-" + Long.toHexString(library.end());
    for (String name : List.of("map_files/" + range, "root" + library.path())) {
      File candidate = process.path(name).toFile();
      if (candidate.isFile() && candidate.canRead() && startsAsInMemory(candidate)) {
        return candidate;
      }
    }
    throw new CannotMeasure("the libjvm.so that the JVM loaded was replaced, or cannot be opened");
  }

  private boolean startsAsInMemory(File candidate) throws IOException {
    if (candidate.length() < FIRST_PAGE) {
      return false;
    }
    try (ElfFile file = new ElfFile(candidate)) {
      ByteBuffer page = file.read(0, FIRST_PAGE);
      for (int at = 0; at < FIRST_PAGE; at += Long.BYTES) {
        if (page.getLong(at) != memory.word(library.start() + at)) {
          return false;
        }
      }
      return true;
    }
  }

  private static void search(ElfFile file, Map<String, Long> values) throws IOException {
    // The linker puts the table among the last sections.
    for (int i = Math.min(file.sectionCount(), MAX_SECTIONS) - 1; i > 0; i--) {
      ElfFile.Section section = file.section(i);
      if (section.type() == SHT_SYMTAB) {
        search(file, section, values);
        return;
      }
    }
  }

  private static void search(ElfFile file, ElfFile.Section table, Map<String, Long> values)
      throws IOException {
    String[] wanted = values.keySet().toArray(new String[0]);
    byte[][] spelled = new byte[wanted.length][];
    for (int i = 0; i < wanted.length; i++) {
      spelled[i] = (wanted[i] + '\0').getBytes(US_ASCII);
    }
    int count = VmStructs.bounded(table.size() / SYMBOL_SIZE, MAX_SYMBOLS, "symbols");
    Names names = new Names(file, file.section(table.link()));
    byte[] batch = new byte[BATCH * SYMBOL_SIZE];
    ByteBuffer symbols = ByteBuffer.wrap(batch).order(ByteOrder.nativeOrder());
    for (int first = 0; first < count && values.containsValue(ABSENT); first += BATCH) {
      int length = Math.min(BATCH, count - first) * SYMBOL_SIZE;
      file.read(table.offset() + (long) first * SYMBOL_SIZE, batch, length);
      for (int at = 0; at < length; at += SYMBOL_SIZE) {
        if ((batch[at + ST_INFO] & STT_MASK) == STT_OBJECT) {
          int index = names.indexIn(spelled, Integer.toUnsignedLong(symbols.getInt(at)));
          if (index >= 0) {
            values.put(wanted[index], symbols.getLong(at + ST_VALUE));
          }
        }
      }
    }
  }

  /** The table of names, through a window: it has megabytes, mostly in the order of the symbols. */
  private static final class Names {
    private final ElfFile file;
    private final ElfFile.Section table;
    private final byte[] window = new byte[NAMES_WINDOW];
    private long start;
    private int length;

    Names(ElfFile file, ElfFile.Section table) {
      this.file = file;
      this.table = table;
    }

    /** Which of these names is at the offset; -1 if none is. */
    int indexIn(byte[][] names, long offset) throws IOException {
      for (int i = 0; i < names.length; i++) {
        if (matches(offset, names[i])) {
          return i;
        }
      }
      return -1;
    }

    private boolean matches(long offset, byte[] name) throws IOException {
      if (offset + name.length > table.size()) {
        return false;
      }
      if (offset < start || offset + name.length > start + length) {
        start = offset;
        length = (int) Math.min(NAMES_WINDOW, table.size() - offset);
        file.read(table.offset() + offset, window, length);
      }
      int at = (int) (offset - start);
      return Arrays.equals(window, at, at + name.length, name, 0, name.length);
    }
  }
}
