package dev.jpages.internal.sample;

import static dev.jpages.internal.sample.ModelProcess.START;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.jpages.internal.linux.Pagemap;
import dev.jpages.internal.linux.RangeSet;
import dev.jpages.internal.linux.ScanIoctl;
import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.PageMap;
import dev.jpages.internal.report.Portion;
import dev.jpages.internal.sample.ModelProcess.Slot;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SamplerTest {
  private static final long MIB = 1 << 20;

  @Property(seed = "1", tries = 60)
  void everyEvidenceIsExactOrBoundsTheTruth(
      @ForAll @Size(min = 1, max = 12) List<Slot> slots,
      @ForAll @DoubleRange(min = 0.01, max = 0.99) double cut)
      throws IOException {
    try (ModelProcess model = new ModelProcess(slots, true)) {
      long[] bounds = {START, START + (long) ((model.end - START) * cut), model.end};
      for (Evidence evidence : Evidence.values()) {
        List<Claim> claims =
            List.of(
                Claim.of("first", RangeSet.of(START, bounds[1])),
                Claim.of("rest", RangeSet.of(START, model.end)));
        Sample sample =
            Sampler.ofReport(
                    model.snapshot(),
                    model.opener(),
                    claims,
                    new SampleOptions(evidence, false, false))
                .sample(false);
        for (int i = 0; i < 2; i++) {
          Area area = sample.areas().get(i);
          long huge = model.bytes(bounds[i], bounds[i + 1], Slot.HUGE);
          assertThat(area.residentBytes())
              .as("%s", evidence)
              .isEqualTo(model.residentBytes(bounds[i], bounds[i + 1]));
          assertThat(area.swappedBytes())
              .as("%s", evidence)
              .isEqualTo(model.bytes(bounds[i], bounds[i + 1], Slot.SWAPPED));
          assertThat(huge).as("%s", evidence).isBetween(area.huge().min(), area.huge().max());
          if (evidence == Evidence.PAGEMAP_SCAN
              || (evidence == Evidence.KPAGEFLAGS
                  && !slots.contains(Slot.FOLIO_ON_SMALL_ENTRIES))) {
            assertThat(area.hugeBytes()).as("%s", evidence).isEqualTo(huge);
          }
        }
      }
    }
  }

  @Test
  void withHiddenFramesTheFlagsAreUnknownWithTheReason() throws IOException {
    try (ModelProcess model = new ModelProcess(List.of(Slot.HUGE, Slot.SMALL), false)) {
      PageRange all = model.between(START, model.end);
      Area area = all.area(SampleOptions.CENSUS);
      assertThat(area.hugeBytes()).isEqualTo(2 * MIB);
      assertThat(area.flags()).isNull();
      assertThat(area.unknown().get("flags")).contains("CAP_SYS_ADMIN");
      assertThat(all.count(List.of("THP")).get("THP")).isEqualTo(new Area.FlagCount(0, 0, 1024));
    }
  }

  @Test
  void withoutKpagecgroupOrNodesTheRestOfTheCensusStands() throws IOException {
    try (ModelProcess model =
        new ModelProcess(List.of(Slot.HUGE, Slot.FOLIO_ON_SMALL_ENTRIES, Slot.ZERO), true)) {
      Area area = model.between(START, model.end).area(SampleOptions.CENSUS);
      assertThat(area.backingBytes())
          .containsEntry("pmdMapped", 2 * MIB)
          .containsEntry("pmdFolioOnSmallMappings", 2 * MIB)
          .containsEntry("zeroPage", 2 * MIB);
      assertThat(area.nodeBytes()).isEqualTo(Map.of("unknown", 4 * MIB));
      assertThat(area.unknown()).containsOnlyKeys("cgroupBytes");
    }
  }

  @Test
  void neverOpensSmapsWhereTheScanAnswers() throws IOException {
    try (ModelProcess model =
        new ModelProcess(List.of(Slot.HUGE, Slot.SMALL, Slot.SWAPPED), true)) {
      Files.delete(model.tree.root.path("/proc/7/smaps"));
      assertThat(model.between(0, -1).area(SampleOptions.DEFAULT).residentBytes())
          .isEqualTo(4 * MIB);
    }
  }

  @ParameterizedTest
  @org.junit.jupiter.params.provider.EnumSource(Evidence.class)
  void finishesWhenAMappingHasGoneBySmaps(Evidence evidence) throws IOException {
    try (ModelProcess model = new ModelProcess(List.of(Slot.HUGE), true)) {
      model.tree.text("/proc/7/smaps", "1000-2000 rw-p 00000000 00:00 0\nRss: 4 kB\n");
      Area area = model.between(START, model.end).area(new SampleOptions(evidence, false, false));
      assertThat(area.huge().max()).isEqualTo(area.residentBytes());
    }
  }

  @ParameterizedTest
  @CsvSource({"0, 0", "4096, 2048"})
  void findsTheHugePagesThatNumaBalancingHidesFromSmaps(int rss, int anonHuge) throws IOException {
    try (ModelProcess model =
        new ModelProcess(
            List.of(Slot.HUGE, Slot.HUGE, rss == 0 ? Slot.ABSENT : Slot.SMALL), true)) {
      model.tree.text("/proc/sys/kernel/numa_balancing", "1\n");
      model.tree.text("/proc/sys/kernel/osrelease", "6.1.0-59-amd64\n");
      model.tree.text(
          "/proc/7/smaps",
          "%x-%x rw-p 00000000 00:00 0\nRss: %d kB\nAnonHugePages: %d kB\n"
              .formatted(START, model.end, rss, anonHuge));
      for (Evidence evidence : List.of(Evidence.KPAGEFLAGS, Evidence.SMAPS)) {
        Area area = model.between(START, model.end).area(new SampleOptions(evidence, false, false));
        assertThat(area.residentBytes()).isEqualTo(model.residentBytes(START, model.end));
        assertThat(area.hugeBytes()).isEqualTo(4 * MIB);
      }
    }
  }

  /** Before Linux 4.2, bits 55 to 60 hold the page shift, 12, and none means "exclusive". */
  @Test
  void withoutTheExclusiveBitAnOrdinaryUserStillGetsTheResidentBytes() throws IOException {
    try (ModelProcess model = new ModelProcess(List.of(Slot.SMALL, Slot.ABSENT), false)) {
      model.tree.text("/proc/sys/kernel/osrelease", "3.10.0-1160.el7.x86_64\n");
      long[] entries = new long[2 * ModelProcess.SLOT_PAGES];
      Arrays.fill(entries, 12L << 55);
      Arrays.fill(entries, 0, ModelProcess.SLOT_PAGES, Pagemap.PRESENT | (12L << 55));
      model.tree.words("/proc/7/pagemap", 1, entries[0]);
      model.tree.words("/proc/7/pagemap", START / ModelProcess.PAGE, entries);
      Area area =
          PageRange.between(model.snapshot(), ScanIoctl.Opener.NONE, START, model.end)
              .area(SampleOptions.DEFAULT);
      assertThat(area.residentBytes()).isEqualTo(2 * MIB);
      assertThat(area.hugeBytes()).isZero();
    }
  }

  @Test
  void partsAddUpAndOnlyResidentPagesCountAsFreed() throws IOException {
    try (ModelProcess model =
        new ModelProcess(List.of(Slot.HUGE, Slot.SMALL, Slot.ABSENT, Slot.SMALL), true)) {
      Claim claim =
          Claim.builder(Area.NATIVE, RangeSet.of(START, model.end))
              .parts(Map.of("malloc-main", RangeSet.of(START + MIB, START + 5 * MIB)))
              .freed(RangeSet.of(START + 3 * MIB, START + 5 * MIB))
              .build();
      Area area = reportOn(model, claim);
      assertThat(area.parts())
          .extracting(Portion::name, Portion::residentBytes, Portion::hugeBytes)
          .containsExactly(tuple("malloc-main", 3 * MIB, MIB), tuple(Area.UNNAMED, 3 * MIB, MIB));
      assertThat(area.freedBytes()).isEqualTo(MIB);
    }
  }

  @Property(seed = "1", tries = 20)
  void blockFillIsTheHolesOfPartlyFilledBlocks(@ForAll @Size(min = 1, max = 6) List<Slot> slots)
      throws IOException {
    try (ModelProcess model = new ModelProcess(slots, true)) {
      long holes = 0;
      for (long block = START; block < model.end; block += 2 * MIB) {
        long resident = model.residentBytes(block, block + 2 * MIB);
        holes += resident == 0 ? 0 : 2 * MIB - resident;
      }
      Area heap = reportOn(model, Claim.of(Area.HEAP, RangeSet.of(START, model.end)));
      assertThat(heap.blockFillBytes()).isEqualTo(holes);
    }
  }

  private static Area reportOn(ModelProcess model, Claim claim) throws IOException {
    return Sampler.ofReport(model.snapshot(), model.opener(), List.of(claim), SampleOptions.DEFAULT)
        .sample(false)
        .areas()
        .get(0);
  }

  @Test
  void aProcessThatExitsIsAnErrorAndNotEmpty() throws IOException {
    try (ModelProcess model = new ModelProcess(List.of(Slot.ABSENT), true)) {
      model.tree.text("/proc/7/status", "State: Z (zombie)\n");
      assertThatThrownBy(() -> model.between(START, model.end).count(List.of("PRESENT")))
          .hasMessage("process 7 exited during the sample");
    }
  }

  @Test
  void drawsACellForEachSlot() throws IOException {
    try (ModelProcess model =
        new ModelProcess(
            List.of(Slot.HUGE, Slot.ABSENT, Slot.EVERY_THIRD, Slot.SWAPPED, Slot.ZERO), true)) {
      assertThat(model.between(START, model.end).area(SampleOptions.DEFAULT).map().segments())
          .containsExactly(
              new PageMap.Segment(
                  "0x40000000",
                  ""
                      + PageMap.HUGE
                      + PageMap.ABSENT
                      + PageMap.SMALL
                      + PageMap.SWAPPED
                      + PageMap.ABSENT,
                  null));
    }
  }
}
