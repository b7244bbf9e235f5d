package dev.jpages.internal.hotspot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.management.HotSpotDiagnosticMXBean;
import dev.jpages.internal.linux.LinuxProcess;
import dev.jpages.internal.linux.Mapping;
import dev.jpages.internal.linux.Snapshot;
import dev.jpages.internal.linux.SystemRoot;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Reads the JVM that runs the test. */
class HotSpotTest {
  private static final String COLLECTED_HEAP = "_ZN8Universe14_collectedHeapE";

  private final LinuxProcess self = LinuxProcess.self(SystemRoot.LIVE);
  private HotSpot jvm;

  @BeforeEach
  void open() throws IOException {
    jvm = HotSpot.open(Snapshot.of(self));
  }

  @AfterEach
  void close() throws IOException {
    jvm.close();
  }

  @Test
  void readsAnyFlagAsTheMxBeanDoes() throws IOException {
    assertThat(jvm.flags().word("MetaspaceSize")).hasToString(option("MetaspaceSize"));
    assertThat(jvm.flags().int32("ParallelGCThreads")).hasToString(option("ParallelGCThreads"));
    assertThat(jvm.flags().isOn("UseTLAB")).hasToString(option("UseTLAB"));
    assertThatThrownBy(() -> jvm.flags().word("NoSuchFlag")).hasMessageContaining("NoSuchFlag");
  }

  @Test
  void findsASymbolWhereVmStructsHasIt() throws IOException {
    assertThat(jvm.symbols().address(COLLECTED_HEAP))
        .isEqualTo(jvm.structs().address(0, "Universe::_collectedHeap"));
    assertThatThrownBy(() -> jvm.symbols().address("_ZN8Universe14_collected"))
        .hasMessageContaining("has no symbol");
  }

  @Test
  void refusesAFileThatIsNotTheLoadedOne() throws IOException {
    Mapping loaded = library("libjvm.so");
    Mapping replaced =
        new Mapping(
            loaded.start(), loaded.start() + 1, true, false, 0, 0, 1, library("libjava.so").path());
    assertThatThrownBy(() -> new SymbolTable(self, jvm.memory(), replaced).address(COLLECTED_HEAP))
        .hasMessageContaining("was replaced");
  }

  private Mapping library(String name) throws IOException {
    return Snapshot.of(self).mappings().stream().filter(m -> m.isNamed(name)).findFirst().get();
  }

  private static String option(String name) {
    return ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class)
        .getVMOption(name)
        .getValue();
  }
}
