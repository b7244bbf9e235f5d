package dev.jpages.testapps.pages;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.jpages.testapps.harness.Child;
import dev.jpages.testapps.harness.Jpages;
import dev.jpages.testapps.harness.JsonReport;
import dev.jpages.testapps.harness.JvmTest;
import dev.jpages.testapps.harness.Needs;
import dev.jpages.testapps.harness.Proc;
import dev.jpages.testapps.harness.Target;
import dev.jpages.testapps.mappings.FileMapper;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;

/** Mapped files are counted in the right area, and named on request only. */
class MappedFilesIT {
  private static final long MIB = 1 << 20;

  @JvmTest(
      jdk = 25,
      main = FileMapper.class,
      flags = "-XX:+EnableDynamicAgentLoading",
      args = {"buffer", "orders.bin", "3", "segment", "index.bin", "5"})
  void buffersAndSegmentsAreMappedBuffersWithTheirFiles(Target target) {
    Needs.outsideAccess();
    for (String way : new String[] {"--no-agent", "--agent"}) {
      JsonReport report = target.report(way, "--files", "--buffers");
      JsonNode mapped = report.area("mapped-buffers");
      assertThat(report.figure("mapped-buffers", "residentBytes")).as(way).isEqualTo(8 * MIB);
      assertThat(report.figure("mapped-buffers", "count")).as(way).isEqualTo(2);
      assertThat(mapped.has("lowerBounds")).as("%s: %s", way, mapped).isFalse();
      for (String list : new String[] {"buffers", "files"}) {
        assertThat(residentByName(mapped.path(list)))
            .as("%s %s", way, list)
            .containsExactly(Map.entry("index.bin", 5 * MIB), Map.entry("orders.bin", 3 * MIB));
      }
    }
    assertThat(target.report().json().toString()).doesNotContain("index.bin", "libjvm.so");
  }

  @JvmTest(
      jdk = 25,
      main = FileMapper.class,
      flags = "-XX:+EnableDynamicAgentLoading",
      args = {"private-segment", "copy.bin", "4"})
  void aSegmentThatCannotBePlacedMakesALowerBoundOnWhichNoCheckPasses(Target target) {
    Needs.outsideAccess();
    for (String way : new String[] {"--no-agent", "--agent"}) {
      assertThat(
              target.report(way).area("mapped-buffers").at("/lowerBounds/residentBytes").asText())
          .as(way)
          .isNotEmpty();
    }
    Jpages.run("check", target.id(), "--max-swapped", "mapped-buffers=0").exited(3);
  }

  @JvmTest(
      once = true,
      variants = {"-XX:+UseG1GC", "-XX:+UseZGC"})
  void aStoppedJvmGainsNoPageAndItsPartsAndAreasAddUpToTheKernelsTotal(Target target) {
    Needs.outsideAccess();
    target.signal("STOP");
    Child.await("the stop", () -> isStopped(target));
    long before = kernelsTotal(target);
    JsonReport report = target.report("--no-agent", "--files");
    long libjvm =
        Proc.smaps(target.pid()).stream()
            .filter(vma -> vma.header().endsWith("/libjvm.so"))
            .mapToLong(Proc.Vma::resident)
            .sum();
    assertThat(kernelsTotal(target)).isEqualTo(before);
    target.signal("CONT");

    long repeated = report.json().at("/total/multiplyMappedBytes").asLong();
    assertThat(sumOfResident(report.json().path("areas")) + repeated).isEqualTo(before);
    assertThat(sumOfResident(report.area("native").path("parts")))
        .isEqualTo(report.figure("native", "residentBytes"));
    assertThat(residentByName(report.area("files").path("files")))
        .containsEntry("libjvm.so", libjvm);
  }

  private static boolean isStopped(Target target) {
    return Proc.list(target.pid(), "task").stream()
        .allMatch(task -> Proc.read(target.pid(), "task/" + task + "/stat").contains(") T "));
  }

  private static long kernelsTotal(Target target) {
    return Proc.smaps(target.pid()).stream().mapToLong(Proc.Vma::resident).sum();
  }

  private static long sumOfResident(JsonNode portions) {
    return portions.valueStream().mapToLong(each -> each.path("residentBytes").asLong()).sum();
  }

  private static Map<String, Long> residentByName(JsonNode portions) {
    Map<String, Long> resident = new LinkedHashMap<>();
    for (JsonNode portion : portions) {
      resident.put(
          Path.of(portion.path("path").asText()).getFileName().toString(),
          portion.path("residentBytes").asLong());
    }
    return resident;
  }
}
