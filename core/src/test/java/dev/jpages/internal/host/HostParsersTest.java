package dev.jpages.internal.host;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jpages.internal.linux.Lines;
import dev.jpages.internal.linux.MountEntry;
import dev.jpages.internal.linux.RangeSet;
import dev.jpages.internal.report.Host;
import dev.jpages.internal.text.NumberList;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeSet;
import java.util.stream.Collectors;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.LongRange;
import net.jqwik.api.constraints.NotEmpty;
import net.jqwik.api.constraints.Size;

@PropertyDefaults(tries = 200)
class HostParsersTest {
  @Property(seed = "1")
  void aListOfRangesGivesItsNumbers(
      @ForAll @Size(max = 40) Set<@LongRange(max = 63) Long> numbers) {
    StringJoiner text = new StringJoiner(",");
    for (long first : new TreeSet<>(numbers)) {
      long last = first;
      while (numbers.contains(last + 1)) {
        last++;
      }
      if (!numbers.contains(first - 1)) {
        text.add(first == last ? "" + first : first + "-" + last);
      }
    }
    assertThat(NumberList.parse(text.toString())).containsExactlyElementsOf(new TreeSet<>(numbers));
  }

  @Property(seed = "2")
  void anyTextIsAListOrNone(@ForAll @Chars({'0', '1', '9', '-', ',', ' '}) String text) {
    List<Long> numbers = NumberList.parse(text);
    assertThat(numbers == null || numbers.stream().allMatch(n -> n >= 0 && n <= 65536)).isTrue();
  }

  @Property(seed = "3")
  void aMountPointSurvivesTheKernelsEscapes(
      @ForAll @Chars({'a', ' ', '\t', '\n', '\r', '\\', '-', '0', '4'}) String name,
      @ForAll boolean shared) {
    String escaped =
        name.replace("\\", "\\134")
            .replace(" ", "\\040")
            .replace("\t", "\\011")
            .replace("\n", "\\012");
    assertThat(
            MountEntry.parse(
                "1 2 0:3 / /"
                    + escaped
                    + " rw "
                    + (shared ? "shared:1 master:2 " : "")
                    + "- hugetlbfs - rw,gid=5"))
        .isEqualTo(new MountEntry("/", "/" + name, "hugetlbfs", "rw,gid=5"));
  }

  @Property(seed = "4")
  void buddyinfoGivesEveryOrder(
      @ForAll @LongRange(max = 1023) long node,
      @ForAll @NotEmpty @Size(max = 14) List<@LongRange(max = 99_999_999) Long> counts)
      throws IOException {
    String line =
        "Node "
            + node
            + ", zone   Normal "
            + counts.stream().map("%6d "::formatted).collect(Collectors.joining());
    assertThat(NodeReader.zones(line)).containsExactly(new Host.Zone(node, "Normal", counts));
  }

  @Property(seed = "5")
  void vmstatGivesTheHugePageCountersAlone(
      @ForAll @LongRange long thp, @ForAll @LongRange long other) throws IOException {
    assertThat(
            ThpReader.counters(
                "nr_thp_x " + other + "\nthp_split_pmd " + thp + "\npgfault " + other))
        .isEqualTo(Map.of("thp_split_pmd", thp));
  }

  @Property(seed = "6")
  void numaMapsAddsUpByNodeAndPageSize(
      @ForAll @LongRange(min = 1, max = 1 << 20) long small,
      @ForAll @LongRange(min = 1, max = 1 << 20) long huge,
      @ForAll("policies") String policy)
      throws IOException {
    String text =
        """
        1000 default file=/N1\\0755 mapped=%d N0=%d kernelpagesize_kB=4
        5000 default
        c0000000 %s file=/anon_hugepage\\040(deleted) huge anon=%d N0=%d N12=1 kernelpagesize_kB=2048
        """
            .formatted(small, small, policy, huge + 1, huge);
    NumaMaps maps =
        new NumaMaps(
            new Lines(new ByteArrayInputStream(text.getBytes(UTF_8))),
            RangeSet.of(0xc0000000L, 1L << 32));

    assertThat(maps.all).isEqualTo(Map.of("0", (small << 12) + (huge << 21), "12", 2L << 20));
    assertThat(maps.heap).isEqualTo(Map.of("0", huge << 21, "12", 2L << 20));
    assertThat(maps.policy).isEqualTo(policy);
  }

  @Provide
  Arbitrary<String> policies() {
    return Arbitraries.of(
        "default", "bind=static:0,12", "prefer (many):0-1", "weighted interleave:0-1");
  }
}
