package dev.jpages.internal.diagnosis;

import static dev.jpages.internal.diagnosis.RecordedJvm.MIB;
import static dev.jpages.internal.host.RecordedHost.POOL;
import static dev.jpages.internal.host.RecordedHost.THP;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jpages.internal.host.RecordedHost;
import dev.jpages.internal.report.Finding;
import dev.jpages.internal.report.Hugetlb;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** arm64's mid-size folios, and its base pages of 64 KiB. */
class LargePagesTest {
  private final RecordedJvm jvm = new RecordedJvm();
  private RecordedHost host;

  @BeforeEach
  void record(@TempDir Path directory) {
    host = new RecordedHost(directory);
  }

  @Test
  void contiguousFoliosAreNotCalledSmallPages() {
    jvm.midSize = 1020 * MIB;
    host.with(THP + "/hugepages-64kB/enabled", "[always] inherit madvise never");
    Finding finding = jvm.only("not-requested", host);
    assertThat(finding.evidence())
        .contains("1020 MiB", "64 KiB folios")
        .doesNotContain("small pages");
    assertThat(finding.severity()).isEqualTo("info");
  }

  @Test
  void aHeapBelowTheHugePageGetsAdviceOfItsSize() {
    jvm.reserved = 256 * MIB;
    jvm.resident = 256 * MIB;
    Finding finding = jvm.only("huge-page-too-large", host.with64KibPages());
    assertThat(finding.fix())
        .startsWith("echo always | sudo tee " + THP + "/hugepages-2048kB/enabled\n")
        .contains("echo 255 | sudo tee " + POOL, "-XX:LargePageSizeInBytes=2m")
        .doesNotContain("UseTransparentHugePages");

    jvm.midSize = 255 * MIB;
    assertThat(jvm.only("huge-page-too-large", host).alternatives()).isEmpty();
  }

  @Test
  void aLargeHeapIsAdvisedThpWithItsCost() {
    jvm.reserved = 8192 * MIB;
    jvm.blockFill = 700 * MIB;
    assertThat(jvm.only("not-requested", host.with64KibPages()).cost()).contains("700 MiB");
  }

  @Test
  void onlyTheHeapTakesPagesOf512Mib() {
    jvm.on("UseLargePages.requested");
    String large = "echo 2 | sudo tee " + Hugetlb.DIRECTORY + "/hugepages-524288kB/nr_hugepages\n";
    assertThat(jvm.only("hugetlb-pool-short", host.with64KibPages()).fix())
        .startsWith("echo 139 | sudo tee " + POOL + "/nr_hugepages && " + large);
    jvm.version = "11.0.30";
    assertThat(jvm.only("hugetlb-pool-short", host).fix()).startsWith(large);
  }
}
