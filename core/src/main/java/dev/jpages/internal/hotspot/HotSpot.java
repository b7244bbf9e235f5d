package dev.jpages.internal.hotspot;

import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.linux.LinuxProcess;
import dev.jpages.internal.linux.Mapping;
import dev.jpages.internal.linux.ProcessMemory;
import dev.jpages.internal.linux.Snapshot;
import java.io.Closeable;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.List;

/**
 * A running HotSpot JVM, open for reading. {@link Locator#hotSpot} gives one, and closes it. What
 * cannot be read is a {@link CannotMeasure} with the reason.
 */
public record HotSpot(ProcessMemory memory, VmStructs structs, VmFlags flags, SymbolTable symbols)
    implements Closeable {

  static HotSpot open(Snapshot snapshot) throws IOException {
    ProcessMemory memory = openMemory(snapshot.process());
    try {
      memory.refresh(snapshot);
      // Without these tables there would be no report.
      memory.allowSwapIn(true);
      return find(snapshot.process(), memory, snapshot.mappings());
    } catch (IOException e) {
      memory.close();
      throw e;
    }
  }

  private static ProcessMemory openMemory(LinuxProcess process) throws IOException {
    try {
      return new ProcessMemory(process);
    } catch (FileNotFoundException e) {
      throw new CannotMeasure(
          "the JVM's memory is closed to this user (kernel.yama.ptrace_scope, or no"
              + " CAP_SYS_PTRACE); run as root",
          e);
    }
  }

  /** An application may map libjvm.so as data too. Only the loaded copy has readable tables. */
  private static HotSpot find(LinuxProcess process, ProcessMemory memory, List<Mapping> mappings)
      throws IOException {
    CannotMeasure failure = new CannotMeasure("libjvm.so is not loaded yet");
    for (Mapping mapping : mappings) {
      if (mapping.isNamed("libjvm.so") && mapping.offset() == 0 && !mapping.shared()) {
        try {
          VmStructs vm = new VmStructs(memory, mapping.start());
          return new HotSpot(
              memory, vm, new VmFlags(vm), new SymbolTable(process, memory, mapping));
        } catch (CannotMeasure e) {
          String reason = CannotMeasure.reason(e).replace(VmStructs.UNKNOWN_LAYOUT, "");
          failure = new CannotMeasure(VmStructs.UNKNOWN_LAYOUT + reason, e);
        }
      }
    }
    throw failure;
  }

  @Override
  public void close() throws IOException {
    memory.close();
  }
}
