package dev.jpages.internal.diagnosis;

import static dev.jpages.internal.diagnosis.RecordedJvm.MIB;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jpages.internal.host.RecordedHost;
import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.AreaBuilder;
import dev.jpages.internal.report.Finding;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The JDK updates and settings that no JVM of the other tests has. */
class MallocRetainedTest {
  private static final String INTERVAL = "TrimNativeHeapInterval";

  private final RecordedJvm jvm = new RecordedJvm();
  private final AreaBuilder area = new AreaBuilder(Area.NATIVE);

  @TempDir private Path root;

  @ParameterizedTest
  @CsvSource({
    "1.8.0_472, false",
    "11.0.17, false",
    "11.0.18, true",
    "16.0.2, false",
    "17, false",
    "17.0.2, true",
    "18, true"
  })
  void theCommandIsOfferedWhereItExists(String version, boolean exists) {
    jvm.version = version;

    assertThat(finding().alternatives().contains("trim")).isEqualTo(exists);
  }

  @ParameterizedTest
  @CsvSource({"17.0.9, true", "17.0.15, false", "21.0.1, true", "21.0.10, false", "25, false"})
  void anExperimentalFlagIsUnlocked(String version, boolean experimental) {
    jvm.version = version;
    jvm.flags.put(INTERVAL, 0L);

    assertThat(finding().fix()).contains("-XX:" + INTERVAL + "=5000");
    assertThat(finding().fix().contains("-XX:+UnlockExperimental")).isEqualTo(experimental);
  }

  @Test
  void whatIsSetAlreadyOrCannotWorkIsNotOffered() {
    jvm.on("DisableAttachMechanism").flags.put(INTERVAL, 1000L);

    assertThat(finding().alternatives()).isEmpty();
    assertThat(finding().fix()).contains("next trim");
  }

  @Test
  void aLowerBoundIsCalledOne() {
    area.lowerBounds.put("freedBytes", "there are more free chunks than jpages reads");

    assertThat(finding().evidence()).startsWith("at least 200 MiB");
  }

  @Test
  void aSmallShareIsInfoAndASmallOrUnknownAmountIsNothing() {
    assertThat(findings(64 * MIB)).extracting(Finding::severity).containsExactly(Finding.INFO);
    assertThat(findings(63 * MIB)).isEmpty();
    assertThat(findings(null)).isEmpty();
  }

  private Finding finding() {
    return findings(200 * MIB).get(0);
  }

  private List<Finding> findings(Long freed) {
    area.freedBytes = freed;
    jvm.areas.put(Area.NATIVE, area.build());
    List<Finding> found = new ArrayList<>();
    MallocRetained.check(new Situation(jvm.report(new RecordedHost(root).read())), found);
    return found;
  }
}
