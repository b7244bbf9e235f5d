package dev.jpages.internal.linux;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;

class MapsParserTest {
  @Provide
  Arbitrary<Mapping> mappings() {
    Arbitrary<String> path =
        Arbitraries.oneOf(
            Arbitraries.of(
                "",
                "[heap]",
                "[anon:a: b]",
                "/tmp/a b (deleted)",
                "/memfd:java_heap (deleted)",
                "/Rss: 4 kB"),
            Arbitraries.strings()
                .withChars(" :-\r\té漢aB0/")
                .ofMaxLength(20)
                .map(name -> "/" + name));
    return Combinators.combine(
            Arbitraries.longs(),
            Arbitraries.of(true, false),
            Arbitraries.of(true, false),
            Arbitraries.longs(),
            Arbitraries.longs().between(0, 0xfff),
            Arbitraries.longs().between(0, 0xfffff),
            Arbitraries.longs(),
            path)
        .as(
            (start, accessible, shared, offset, major, minor, inode, name) ->
                new Mapping(
                    start & -8192,
                    (start & -8192) + 4096,
                    accessible,
                    shared,
                    offset,
                    (major << 32) | minor,
                    inode,
                    name));
  }

  @Property(seed = "1", tries = 300)
  void readsWhatTheKernelPrints(@ForAll("mappings") Mapping mapping) throws IOException {
    assertThat(MapsParser.maps(lines(line(mapping)))).containsExactly(mapping);
    assertThat(MapsParser.smaps(lines(line(mapping) + "Rss:   8 kB\nVmFlags: rd hg \n")))
        .containsExactly(new MappingUsage(mapping, 8192, 0, 0, 0, 0, "rd hg"));
  }

  @Property(seed = "1", tries = 300)
  void failsCleanlyOnADamagedLine(
      @ForAll("mappings") Mapping mapping,
      @ForAll @net.jqwik.api.constraints.IntRange(max = 60) int cut) {
    String line = line(mapping);
    String damaged = line.substring(0, Math.min(cut, line.indexOf(':'))) + "?";
    assertThatThrownBy(() -> MapsParser.maps(lines(damaged))).isInstanceOf(CannotMeasure.class);
  }

  @Test
  void takesAddressesAsUnsigned() throws IOException {
    List<Mapping> mappings =
        MapsParser.maps(
            lines(
                """
                7ffd1000-7ffd3000 rw-p 00000000 00:00 0 [stack]
                ffffffffff600000-ffffffffff601000 --xp 00000000 00:00 0 [vsyscall]
                """));
    assertThat(mappings).extracting(Mapping::size).containsExactly(8192L, 4096L);
    assertThat(mappings).extracting(Mapping::inUserSpace).containsExactly(true, false);
  }

  @Test
  void addsUpSmapsAndSkipsWhatItDoesNotKnow() throws IOException {
    List<MappingUsage> usages =
        MapsParser.smaps(
            lines(
                """
                200000-a00000 rw-s 00000000 103:12c 77   /a b (deleted)
                Rss:                6144 kB
                Shared_Clean:          4 kB
                Shared_Dirty:          8 kB
                AnonHugePages:      2048 kB
                ShmemPmdMapped:     2048 kB
                Private_Hugetlb:123456789012 kB
                Swap:                 12 kB
                SwapPss:               4 kB
                THPeligible:    1
                Brand_New: yes
                VmFlags: rd zz ?? hg
                a00000-a01000 ---p 00000000 00:00 0
                VmFlags:
                a01000-a02000 ---p 00000000 00:00 0
                """));
    assertThat(usages.get(0))
        .isEqualTo(
            new MappingUsage(
                new Mapping(
                    0x200000,
                    0xa00000,
                    true,
                    true,
                    0,
                    (0x103L << 32) | 0x12c,
                    77,
                    "/a b (deleted)"),
                (6144 + 123456789012L) * 1024,
                12 << 10,
                12 << 10,
                4 << 20,
                0,
                "rd zz ?? hg"));
    assertThat(usages).extracting(usage -> usage.has("hg")).containsExactly(true, false, false);
  }

  @Test
  void keepsEachAddressOnceWhenMappingsChangeBetweenReads() throws IOException {
    String text =
        """
        1000-5000 rw-p 00000000 00:00 0
        5000-6000 r--p 00000000 00:00 0
        3000-9000 ---p 00000000 00:00 0
        """;
    assertThat(MapsParser.maps(lines(text)))
        .extracting(m -> m.start() + "-" + m.end())
        .containsExactly("4096-12288", "12288-36864");
    assertThat(MapsParser.smaps(lines(text)))
        .extracting(MappingUsage::mapping)
        .isEqualTo(MapsParser.maps(lines(text)));
  }

  private static String line(Mapping m) {
    return "%08x-%08x %s%s %08x %02x:%02x %s %s\n"
        .formatted(
            m.start(),
            m.end(),
            m.accessible() ? "r-x" : "---",
            m.shared() ? "s" : "p",
            m.offset(),
            m.device() >>> 32,
            (int) m.device(),
            Long.toUnsignedString(m.inode()),
            m.path().isEmpty() ? "" : "     " + m.path());
  }

  private static Lines lines(String text) {
    return new Lines(new ByteArrayInputStream(text.getBytes(UTF_8)));
  }
}
