package dev.jpages.testapps.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.jpages.testapps.harness.Jdk;
import dev.jpages.testapps.harness.JsonReport;
import dev.jpages.testapps.harness.Proc;
import dev.jpages.testapps.harness.Run;
import dev.jpages.testapps.harness.Target;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Where the JVM's own log says that its heap is, and what smaps says of that. */
public record HeapWitness(long start, long end, List<Proc.Vma> vmas) {
  /** Makes the JVM log its heap's range; JDK 9 and later. */
  public static final String LOG = "-Xlog:pagesize=info,gc+heap+coops=debug";

  public static HeapWitness of(Target target) {
    List<Proc.Vma> all = Proc.smaps(target.pid());
    // The card table and the bitmaps have lines of the same form.
    Matcher line =
        Pattern.compile("\\] Heap: .*base=0x(\\p{XDigit}+).* size=(\\d+)([KMG])")
            .matcher(target.out());
    Matcher coops =
        Pattern.compile("[Hh]eap address: 0x(\\p{XDigit}+), size: (\\d+) (M)B")
            .matcher(target.out());
    Matcher found = coops.find() ? coops : line.find() ? line : null;
    if (found == null && Proc.read(target.pid(), "cmdline").contains("Shenandoah")) {
      // On JDK 17 it logs no range without compressed oops.
      Matcher info =
          Pattern.compile("Reserved region:\\s+- \\[0x(\\p{XDigit}+), 0x(\\p{XDigit}+)")
              .matcher(Run.of(Jdk.current().tool("jcmd"), target.id(), "GC.heap_info").out());
      assertThat(info.find()).isTrue();
      return within(all, Long.parseLong(info.group(1), 16), Long.parseLong(info.group(2), 16));
    }
    if (found == null) {
      return new HeapWitness(
          0, 0, all.stream().filter(vma -> vma.header().contains("java_heap")).toList());
    }
    long start = Long.parseLong(found.group(1), 16);
    return within(
        all,
        start,
        start + (Long.parseLong(found.group(2)) << (10 * ("KMG".indexOf(found.group(3)) + 1))));
  }

  public static HeapWitness within(List<Proc.Vma> all, long start, long end) {
    return new HeapWitness(
        start,
        end,
        all.stream()
            .filter(vma -> vma.start() >= 0 && vma.start() < end && vma.end() > start)
            .toList());
  }

  /**
   * Asserts that the heap's range and figures are these, within 1% and whatever of a mapping lies
   * outside the heap.
   */
  public void assertAgreesWith(JsonReport report) {
    assertThat(vmas).as("the heap's mappings").isNotEmpty();
    long outside = 0;
    if (end == 0) {
      assertThat(report.text("/jvm/gc")).isEqualTo("ZGC");
      assertThat(Long.decode(report.heap().at("/ranges/0/start").asText()))
          .isEqualTo(vmas.get(0).start());
    } else {
      assertThat(report.heap().path("ranges").toString())
          .isEqualTo("[{\"start\":\"0x%x\",\"end\":\"0x%x\"}]", start, end);
      outside =
          vmas.stream()
              .filter(vma -> vma.resident() > 0)
              .mapToLong(vma -> Math.max(0, start - vma.start()) + Math.max(0, vma.end() - end))
              .sum();
    }
    // Pss splits a page among its views, so their sum counts it once.
    long resident =
        vmas.stream().mapToLong(vma -> end == 0 ? vma.get("Pss") : vma.resident()).sum();
    long huge = Math.min(resident, vmas.stream().mapToLong(Proc.Vma::huge).sum());
    long slack = resident / 100;
    assertThat(report.heap("residentBytes"))
        .isPositive()
        .isBetween(resident - outside - slack, resident + slack);
    assertThat(report.heap("hugeBytes")).isBetween(huge - outside - slack, huge + slack);
  }
}
