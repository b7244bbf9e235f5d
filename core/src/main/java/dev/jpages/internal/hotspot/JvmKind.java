package dev.jpages.internal.hotspot;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.jpages.internal.linux.LinuxProcess;
import dev.jpages.internal.linux.Mapping;
import java.io.IOException;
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
    if (hasLibjvm) {
      return HOTSPOT;
    }
    return hasImageHeapSection(process) ? NATIVE_IMAGE : null;
  }

  private static boolean hasImageHeapSection(LinuxProcess process) {
    try (ElfFile program = new ElfFile(process.path("exe").toFile())) {
      ElfFile.Section names = program.sectionNames();
      int size = (int) Math.max(0, Math.min(names.size(), MAX_SECTION_NAMES));
      return new String(program.read(names.offset(), size).array(), ISO_8859_1)
          .contains("\0.svm_heap\0");
    } catch (IOException e) {
      return false;
    }
  }

  @Override
  public String toString() {
    return label;
  }
}
