package dev.jpages.internal.diagnosis;

import static dev.jpages.internal.diagnosis.RecordedJvm.MIB;
import static dev.jpages.internal.host.RecordedHost.THP;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jpages.internal.host.RecordedHost;
import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Bounds;
import dev.jpages.internal.report.Finding;
import dev.jpages.internal.report.Portion;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The states of THP that are rare or hard to bring about; the common ones run on real JVMs. */
class ThpFindingsTest {
  private final RecordedJvm jvm = new RecordedJvm().on("UseTransparentHugePages");
  private RecordedHost host;

  @BeforeEach
  void record(@TempDir Path directory) {
    host = new RecordedHost(directory);
  }

  @Test
  void aHugeHeapHasNoFindingWhateverTheHostSaysNow() {
    jvm.huge = 1000 * MIB;
    assertThat(jvm.findings(host.with(THP + "/enabled", "always madvise [never]"))).isEmpty();
  }

  @Test
  void boundsThatAllowAHugeHeapProveNothing() {
    jvm.bounds = new Bounds(0, 1024 * MIB);
    assertThat(jvm.findings(host)).isEmpty();
    jvm.bounds = new Bounds(0, 24 * MIB);
    assertThat(jvm.only("not-yet-collapsed", host).evidence()).startsWith("at least 1000 MiB");
  }

  @Test
  void aHugeHeapWhoseObjectsLieOnSmallPagesIsFound() {
    jvm.huge = 960 * MIB;
    jvm.inUse = new Portion(null, null, null, 64 * MIB, 64 * MIB, 0L, null, Map.of());
    assertThat(jvm.only("not-yet-collapsed", host).evidence())
        .startsWith("64 MiB of the heap's 64 MiB in use");
  }

  @Test
  void withoutTheAdviceFlagsSeveralCausesFit() {
    Finding finding = jvm.only("not-yet-collapsed", host);
    assertThat(finding.cause()).contains("Several causes", "--evidence smaps");
    assertThat(finding.evidence()).contains("16 MiB every 10 s", "at least 10 min");
    jvm.advice = new Area.Advice(1024 * MIB, 0, 0);
    assertThat(jvm.only("not-yet-collapsed", host).cause()).doesNotContain("Several causes");
  }

  @Test
  void missingAdviceMattersOnlyWhereTheModeAsksForIt() {
    jvm.advice = new Area.Advice(0, 0, 1024 * MIB);
    assertThat(jvm.only("not-advised", host).severity()).isEqualTo("problem");
    jvm.only("not-yet-collapsed", host.with(THP + "/enabled", "[always] madvise never"));
  }

  @Test
  void collapseIsNotOfferedForAHeapThatRefusesHugePages() {
    jvm.advice = new Area.Advice(0, 1024 * MIB, 0);
    assertThat(jvm.only("not-advised", host).fix())
        .contains("MADV_NOHUGEPAGE")
        .doesNotContain("collapse");
  }

  @Test
  void aHiddenHostIsNotBlamed() {
    assertThat(jvm.only("not-yet-collapsed", host.without("/sys")).cause()).contains("hidden");
    assertThat(new RecordedJvm().only("not-requested", host).evidence()).doesNotContain("madvise");
  }

  @Test
  void aFlagThatHotSpotDroppedStillCountsAsAskedFor() {
    Finding finding =
        new RecordedJvm().on("UseTransparentHugePages.requested").only("thp-disabled", host);
    assertThat(finding.cause()).contains("on now");
    assertThat(finding.fix()).isEqualTo("restart the JVM");
  }

  @Test
  void zgcGoesByTheSharedMemoryModeOfThePmdSize() {
    jvm.gc = "ZGC";
    host.with(THP + "/shmem_enabled", "always within_size [advise] never deny force")
        .with(THP + "/hugepages-2048kB/shmem_enabled", "always inherit [never]");
    assertThat(jvm.only("shmem-thp-disabled", host).fix())
        .startsWith("echo inherit | sudo tee " + THP + "/hugepages-2048kB/shmem_enabled\n");
  }

  @Test
  void aHeapInAFileIsNotJudgedByTheThpModes() {
    host.with("/proc/42/maps", "c0000000-100000000 rw-s 00000000 00:2a 7 /heap/jvmheap.a (deleted)")
        .with("/proc/42/mountinfo", "50 1 0:42 / /heap rw - tmpfs none rw,huge=advise");
    Finding finding = jvm.on("AllocateHeapAt").only("heap-in-a-file", host);
    assertThat(finding.evidence()).contains("on tmpfs, mounted with huge=advise");
    // The same path may be another mount where the fix is run.
    assertThat(finding.alternatives()).containsExactly("no-file");
  }

  @Test
  void freeBlocksOnAForbiddenNodeDoNotCount() {
    host.with(
        "/proc/buddyinfo",
        """
        Node 0, zone DMA 0 0 0 0 0 0 0 0 0 1 3
        Node 0, zone Normal 262144 0 0 0 0 0 0 0 0 0 0
        Node 1, zone Normal 0 0 0 0 0 0 0 0 0 0 999\
        """);
    jvm.only("not-yet-collapsed", host);
    assertThat(jvm.only("fragmented", host.status(1, "0-7", "0")).evidence())
        .contains("of 1.0 GiB free, 0 B is in blocks of 2.0 MiB");
  }

  @Test
  void largeStacksAreBlamedOnThpOnlyIfTheyAreHugeOrTheModeIsAlways() {
    jvm.huge = 1024 * MIB;
    assertThat(jvm.area(Area.THREAD_STACKS, 200 * MIB, 0).findings(host)).isEmpty();
    assertThat(
            jvm.area(Area.THREAD_STACKS, 200 * MIB, 190 * MIB)
                .only("stacks-on-huge-pages", host)
                .cause())
        .doesNotContain("deep calls");
    host.with(THP + "/enabled", "[always] madvise never");
    assertThat(
            jvm.area(Area.THREAD_STACKS, 200 * MIB, 0).only("stacks-on-huge-pages", host).cause())
        .contains("deep calls");
    assertThat(jvm.area(Area.THREAD_STACKS, 40 * MIB, 0).findings(host)).isEmpty();
  }

  @Test
  void theGlibcTunableIsNotOfferedTwice() {
    jvm.huge = 1024 * MIB;
    jvm.area(Area.DIRECT_BUFFERS, 1024 * MIB, 0).allocator("glibc", "2.36");
    host.with("/proc/42/environ", "GLIBC_TUNABLES=glibc.malloc.hugetlb=1\0");
    assertThat(jvm.only("native-on-small-pages", host).fix())
        .startsWith("add :glibc.malloc.top_pad=")
        .doesNotContain("hugetlb=1")
        .endsWith("\nsudo jpages collapse 42 --area direct-buffers");
  }

  @ParameterizedTest
  @CsvSource({"glibc, 2.31", "musl,", "tcmalloc,", ","})
  void anAllocatorWithoutASettingGetsNone(String allocator, String version) {
    jvm.huge = 1024 * MIB;
    jvm.area(Area.DIRECT_BUFFERS, 100 * MIB, 0).allocator(allocator, version);
    assertThat(jvm.only("native-on-small-pages", host).alternatives()).isEmpty();
  }

  @Test
  void beforeLinux5ThePrctlIsOneOfSeveralCauses() {
    host.with("/proc/sys/kernel/osrelease", "4.18.0-553.el8")
        .with("/proc/42/status", "Name:\tjava");
    Finding finding = jvm.only("not-yet-collapsed", host);
    assertThat(finding.cause()).contains("Several causes", "PR_SET_THP_DISABLE");
    assertThat(finding.fix()).contains("prctl(41,0").doesNotContain("collapse");
  }

  @Test
  void aJvmThatNeverAskedIsDeniedNothing() {
    host.with(THP + "/enabled", "always madvise [never]");
    assertThat(new RecordedJvm().only("thp-disabled", host).severity()).isEqualTo("info");
  }

  @Test
  void zgcWithoutTheFlagGoesByTheHostsOwnFile() {
    RecordedJvm zgc = new RecordedJvm();
    zgc.gc = "ZGC";
    host.with(THP + "/hugepages-2048kB/shmem_enabled", "[always] inherit never");
    assertThat(zgc.only("shmem-thp-disabled", host).fix())
        .startsWith("echo advise | sudo tee " + THP + "/shmem_enabled\n");
    host.with(THP + "/shmem_enabled", "always [deny]");
    assertThat(Collapse.obstacle(zgc.report(host.read()), Area.HEAP))
        .endsWith(THP + "/shmem_enabled is \"deny\"");
  }

  @Test
  void inAContainerCommandsAreForTheHostAndCollapseIsLeftOut() {
    host.with("/proc/self/status", "CapBnd:\t00000000a80425fb");
    assertThat(jvm.only("not-yet-collapsed", host).alternatives()).containsExactly("restart");
    host.with(THP + "/enabled", "always madvise [never]");
    assertThat(jvm.only("thp-disabled", host).fix()).startsWith("on the host, run:\necho madvise");
  }

  @Test
  void aWrapperThatIsNotInstalledIsNotOffered() {
    host.status(0, "0-7", "0-1").with("/proc/42/root/usr/bin/java", "");
    assertThat(jvm.only("thp-disabled-for-process", host).alternatives())
        .containsExactly("remove-call");
  }

  @Test
  void aSmallHeapThatNoRuleExplainsSaysSo() {
    jvm.flags.clear();
    Finding finding = jvm.only("cause-unknown", host);
    assertThat(finding.cause()).contains("unknown");
    assertThat(finding.fix()).contains("jpages probe");
  }
}
