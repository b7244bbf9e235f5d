package dev.jpages.testapps.arm64;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import dev.jpages.testapps.guest.Arm64Machine;
import dev.jpages.testapps.guest.Guest;
import dev.jpages.testapps.guest.GuestProcess;
import dev.jpages.testapps.guest.User;
import dev.jpages.testapps.harness.JsonReport;
import dev.jpages.testapps.harness.Proc;
import dev.jpages.testapps.memory.LibcCalls;
import dev.jpages.testapps.memory.NativeArea;
import dev.jpages.testapps.programs.BufferHolder;
import dev.jpages.testapps.report.HeapWitness;
import dev.jpages.testapps.targets.Idle;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** jpages on arm64, with each page size. {@code test-apps/arm64} runs it. */
@Tag("slow")
@ParameterizedClass
@EnumSource(Arm64Machine.class)
record Arm64IT(Arm64Machine machine) {
  private static final long MIB = 1 << 20;
  private static final long HEAP = 256 * MIB;
  private static final String THP = "/sys/kernel/mm/transparent_hugepage";
  private static final String G1 = "-XX:+UseG1GC";
  private static final String ASKS = " -XX:+UseTransparentHugePages";

  private static Guest guest;

  @BeforeParameterizedClassInvocation
  static void boot(Arm64Machine machine) {
    guest = Guest.boot(machine);
  }

  @AfterParameterizedClassInvocation
  static void stop() {
    if (guest != null) {
      guest.close();
      guest = null;
    }
  }

  @BeforeEach
  void reset() {
    guest.reset();
    guest.root("echo madvise > " + THP + "/enabled");
  }

  @Test
  void everyWayInAndEveryEvidenceAgreesWithSmaps() {
    GuestProcess jvm = startWithFullHeap(G1 + ASKS);
    for (String way :
        List.of(
            "cli pagemap-scan", "cli kpageflags", "cli smaps", "agent kpageflags", "agent smaps")) {
      String[] words = way.split(" ", 2);
      // An agent reads kpageflags with the JVM's own rights, which are root's here.
      JsonReport report =
          report(User.ROOT, jvm, "--sampler " + words[0] + " --evidence " + words[1]);

      assertThat(report.text("/source/sampledBy") + " " + report.text("/source/evidence/0"))
          .isEqualTo(way);
      witness(jvm).assertAgreesWith(report);
      assertThat(report.heapHugeShare()).isGreaterThan(0.85);
      assertThat(report.json().at("/host/pageSize").asLong()).isEqualTo(machine.pageSize);
      assertThat(report.json().at("/host/pmdSize").asLong()).isEqualTo(machine.pmdSize);
    }
    assertThat(jvm.ask("intact")).isEqualTo("pong true");
  }

  @ParameterizedTest
  @ValueSource(strings = {"Serial", "Parallel", "Shenandoah"})
  void eachCollectorsHeapIsFoundFromOutside(String collector) {
    GuestProcess jvm = startWithFullHeap("-XX:+Use" + collector + "GC" + ASKS);

    JsonReport report = report(User.ROOT, jvm, "--no-agent");

    assertThat(report.text("/jvm/gc")).isEqualTo(collector);
    witness(jvm).assertAgreesWith(report);
  }

  @Test
  void anOrdinaryUserGetsTheBuffersByAgentAndFromOutside() {
    GuestProcess jvm = start(User.USER, G1 + " " + BufferHolder.class.getName() + " 1000");
    for (String way : List.of("--agent", "--no-agent")) {
      JsonReport report = report(User.USER, jvm, way);

      assertThat(report.figure("direct-buffers", "count")).as(way).isEqualTo(1000);
      assertThat(report.json().at("/total/residentBytes").asLong())
          .isCloseTo(smaps(jvm).stream().mapToLong(Proc.Vma::resident).sum(), withinPercentage(3));
    }
  }

  @Test
  void collapseMakesASmallHeapHuge() {
    GuestProcess jvm = startWithFullHeap(G1);
    JsonReport before = report(User.ROOT, jvm, "--no-agent");
    assertThat(before.heap("hugeBytes")).isZero();
    assertThat(before.findingIds()).contains("not-requested");

    guest.root("jpages collapse --yes " + jvm.pid());

    JsonReport after = report(User.ROOT, jvm, "--no-agent");
    witness(jvm).assertAgreesWith(after);
    assertThat(after.heapHugeShare()).isGreaterThan(0.85);
    assertThat(jvm.ask("intact")).isEqualTo("pong true");
  }

  @Test
  void contiguousFoliosAreShownAndNotCalledSmallPages() {
    String size = THP + "/hugepages-" + (machine.contiguousSize >> 10) + "kB";
    guest.root("echo always > " + size + "/enabled");
    GuestProcess jvm = startWithFullHeap(G1);
    long onMachine = Long.parseLong(guest.root("cat " + size + "/stats/nr_anon"));

    JsonReport report = report(User.ROOT, jvm, "--no-agent");

    assertThat(report.heap("hugeBytes")).isZero();
    assertThat(report.heap("midSizeBytes"))
        .isBetween(HEAP * 9 / 10, Math.min(HEAP, onMachine * machine.contiguousSize));
    for (JsonNode finding : report.json().get("findings")) {
      if (finding.path("area").asText().equals("heap")) {
        assertThat(finding.get("evidence").asText()).doesNotContain("small pages");
      }
    }
    assertThat(guest.root("jpages report --no-agent " + jvm.pid())).contains("mid-size");
  }

  @Test
  void nativeMemoryHasItsParts() {
    GuestProcess jvm = start(User.ROOT, "-Xint " + LibcCalls.class.getName());
    jvm.ask("trim");
    NativeArea before = new NativeArea(report(User.ROOT, jvm, "--no-agent"));
    for (String work : List.of("memalign 16", "stacks 24", "scatter 32")) {
      jvm.ask(work);
    }
    NativeArea after = new NativeArea(report(User.ROOT, jvm, "--no-agent"));
    long untrimmed = anonymous(jvm);
    jvm.ask("trim");

    after.assertGrew(before, "malloc-large", 16 * LibcCalls.PIECE);
    after.assertGrew(before, "other-stacks", 24 * LibcCalls.PIECE);
    after.assertGrew(before, "malloc-arenas", 32 * LibcCalls.PIECE);
    assertThat(after.freed()).isCloseTo(untrimmed - anonymous(jvm), withinPercentage(10));
  }

  private static GuestProcess startWithFullHeap(String flags) {
    return start(
        User.ROOT,
        "-Xms%1$d -Xmx%1$d -XX:+AlwaysPreTouch %2$s %3$s %4$s 4"
            .formatted(HEAP, HeapWitness.LOG, flags, Idle.class.getName()));
  }

  private static GuestProcess start(User user, String arguments) {
    GuestProcess jvm = guest.startJvm(user, arguments);
    jvm.awaitLine("ready");
    return jvm;
  }

  private static JsonReport report(User user, GuestProcess jvm, String options) {
    String command = "jpages report --timeout 200s --format json " + options + " " + jvm.pid();
    return JsonReport.of(guest.run(user, command).text());
  }

  private static HeapWitness witness(GuestProcess jvm) {
    long start =
        Long.decode(jvm.output().replaceAll("(?s).*Heap address: (0x\\p{XDigit}+).*", "$1"));
    return HeapWitness.within(smaps(jvm), start, start + HEAP);
  }

  private static long anonymous(GuestProcess jvm) {
    return smaps(jvm).stream().mapToLong(vma -> vma.get("Anonymous")).sum();
  }

  /** The serial line is slow, so only the fields that are used. */
  private static List<Proc.Vma> smaps(GuestProcess jvm) {
    return Proc.parseSmaps(
        guest.root("grep -E '^([0-9a-f]+-|Rss|Anon)' /proc/" + jvm.pid() + "/smaps"));
  }
}
