package dev.jpages.internal.hotspot;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.jpages.internal.linux.LinuxProcess;
import dev.jpages.internal.linux.Mapping;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Which kind of JVM a process is. */
public enum JvmKind {
  HOTSPOT("HotSpot"),
  OPENJ9("OpenJ9"),
  NATIVE_IMAGE("native image");

  private static final int MAX_SECTION_NAMES = 1 << 16;

  private final String label;

  JvmKind(String label) {
    this.label = label;
  }

  /** Null if the process is no JVM, or has not loaded one yet. */
  public static @Nullable JvmKind of(LinuxProcess process, List<Mapping> mappings) {
    boolean hasLibjvm = false;
    for (Mapping mapping : mappings) {
      // OpenJ9 has a libjvm.so too.
      if (mapping.path().contains("/libj9vm")) {
        return OPENJ9;
      }
      hasLibjvm |= mapping.isNamed("libjvm.so");
    }
    return hasLibjvm ? HOTSPOT : hasImageHeapSection(process) ? NATIVE_IMAGE : null;
  }

  private static boolean hasImageHeapSection(LinuxProcess process) {
    try (RandomAccessFile elf = new RandomAccessFile(process.path("exe").toFile(), "r")) {
      ByteBuffer header = read(elf, 0, 64);
      ByteBuffer section = read(elf, header.getLong(40) + header.getChar(62) * 64L, 64);
      int size = (int) Math.max(0, Math.min(section.getLong(32), MAX_SECTION_NAMES));
      return new String(read(elf, section.getLong(24), size).array(), ISO_8859_1)
          .contains("\0.svm_heap\0");
    } catch (IOException e) {
      return false;
    }
  }

  private static ByteBuffer read(RandomAccessFile file, long position, int length)
      throws IOException {
    byte[] bytes = new byte[length];
    file.seek(position);
    file.readFully(bytes);
    return ByteBuffer.wrap(bytes).order(ByteOrder.nativeOrder());
  }

  @Override
  public String toString() {
    return label;
  }
}
