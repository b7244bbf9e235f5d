package dev.jpages.testapps.pages;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import dev.jpages.testapps.harness.Jpages;
import dev.jpages.testapps.harness.Json;
import dev.jpages.testapps.harness.Needs;
import dev.jpages.testapps.harness.Proc;
import dev.jpages.testapps.harness.Run;
import dev.jpages.testapps.harness.Users;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What {@code pages} accepts and prints. */
class PagesCommandIT {
  private static Builder builder;
  private static long base;
  private static String range;

  @BeforeAll
  static void buildFourPagesOfWhichTwoAreTouched() {
    builder = Builder.onHost(Users.ordinary());
    base = builder.reserve(1 << 20);
    builder.build(base, "private 0 16k; advise 0 16k NOHUGEPAGE; write 0 16k 8k");
    range = Builder.range(base, 16384);
  }

  @AfterAll
  static void stop() {
    if (builder != null) {
      builder.close();
    }
  }

  @Test
  void printsARowForEachPageWithTheKernelsFrame() throws IOException {
    Needs.admin();
    long frame;
    try (RandomAccessFile pagemap =
        new RandomAccessFile("/proc/" + builder.pid + "/pagemap", "r")) {
      byte[] entry = new byte[8];
      pagemap.seek(base / 4096 * 8);
      pagemap.readFully(entry);
      frame = ByteBuffer.wrap(entry).order(ByteOrder.nativeOrder()).getLong() & ((1L << 55) - 1);
    }
    List<String> rows = pages(range, "--table").succeeded().out().lines().toList();
    assertThat(rows).hasSize(5);
    assertThat(rows.get(1))
        .matches(
            "0x%x +0x%x +4K +1 +\\d+ +\\S+ +PRESENT,EXCLUSIVE,.*ANON.*".formatted(base, frame));
    assertThat(rows.get(2)).matches("0x%x( +-){5} +absent".formatted(base + 4096));
    assertThat(
            pages(range, "--table", "--format", "json")
                .out()
                .lines()
                .map(Json::parse)
                .map(row -> row.path("frame").asLong()))
        .hasSize(4)
        .startsWith(frame, 0L);
    assertThat(pages(range, "--flag", "Anon").out()).containsPattern("ANON +2 +0 +2 +4 +100%");
    assertThat(pages(range, "--ratios").out())
        .hasLineCount(35)
        .containsPattern("PRESENT +2 +2 +0 +4 +50%");
    assertThat(pages(range).out())
        .startsWith("0% on huge pages (0 B of 8.0 KiB resident)")
        .contains("small pages: 8.0 KiB");
  }

  @Test
  void tellsAnOrdinaryUserWhatIsUnavailableAndWhy() {
    Run run =
        Jpages.run(Users.ordinary(), "pages", builder.pid, range, "--flag", "balloon").succeeded();
    assertThat(run.out()).containsPattern("OFFLINE +0 +0 +4 +4 +-");
    assertThat(run.err()).contains("CAP_SYS_ADMIN");
    assertThat(Jpages.run(Users.ordinary(), "pages", builder.pid, range, "--table").out())
        .containsPattern("( +\\?){5} +PRESENT");
  }

  @Test
  void takesAnUnquotedLineOfMapsOrAnAddressInTheMapping() {
    assertThat(
            pages((range + " ---p 00000000 103:02 7 /a b --flag present").split(" ", 0))
                .succeeded()
                .out())
        .containsPattern("PRESENT +2 +2 ");
    assertThat(
            pages("0x" + Long.toHexString(base + 5000), "--mapping", "--flag", "present")
                .succeeded()
                .out())
        .containsPattern("PRESENT +2 +2 ");
  }

  @Test
  void takesAddressesAboveTwoToThe63() {
    String line = "ffffffffff600000-ffffffffff601000 --xp 00000000 00:00 0    [vsyscall]";
    JsonNode area = pages(line, "--format", "json").json();
    assertThat(area.at("/ranges/0/start").asText()).isEqualTo("0xffffffffff600000");
    assertThat(area.at("/pagemapFlags/PRESENT").toString())
        .isEqualTo("{\"set\":0,\"available\":1,\"total\":1}");
    assertThat(pages(line, "--table").out()).containsPattern("0xffffffffff600000 .* absent");
    assertThat(
            pages("0-ffffffffffffffff", "--format", "json").json().path("residentBytes").asLong())
        .isCloseTo(
            Proc.smaps(Long.parseLong(builder.pid)).stream().mapToLong(Proc.Vma::resident).sum(),
            withinPercentage(2));
  }

  @Test
  void pipesIntoHead() {
    Run run =
        Jpages.run(
                List.of("bash", "-c", "set -o pipefail; \"$@\" | head -n 3", "-"),
                "pages",
                builder.pid,
                "10000+512m",
                "--table")
            .succeeded();
    assertThat(run.out()).hasLineCount(3);
    assertThat(run.err().lines()).allMatch(line -> line.contains("page flags are unavailable"));
  }

  @Test
  void crossesATerabyteWithoutReadingItsPagemap() {
    long start = builder.reserve(1L << 40);
    builder.build(start, "private 0 1t");
    long readBefore = bytesRead();
    assertThat(builder.look(start, 1L << 40).at("/pagemapFlags/PRESENT/total").asLong())
        .isEqualTo(1L << 28);
    // Its pagemap is 2 GiB.
    assertThat(bytesRead() - readBefore).isLessThan(32 << 20);
    assertThat(pages(Builder.range(start, 1L << 40), "--table").succeeded().out())
        .hasLineCount(2)
        .contains("absent: 268435456 pages");
    builder.build(start, "unmap 0 1t");
  }

  @ParameterizedTest
  @CsvSource({
    "2000-1000,                     ends before it starts",
    "1000-zz,                       is not a range",
    "1000-2000 --flag big,          'LOCKED, ERROR, REFERENCED'",
    "--area nursery,                'heap, direct-buffers'",
    "1000-2000 --area heap,         give either",
    "1000-2000 --table --ratios,    give one of them",
  })
  void refusesBadInput(String arguments, String message) {
    assertThat(pages(arguments.split(" ", 0)).refusal(2)).contains(message);
  }

  @Test
  void saysWhenThereIsNoSuchProcess() {
    assertThat(Jpages.run("pages", "99999999", range).refusal(3)).contains("no process");
  }

  private static long bytesRead() {
    return Long.parseLong(Proc.read(Long.parseLong(builder.pid), "io").split("\\s+", 3)[1]);
  }

  private static Run pages(String... arguments) {
    return Jpages.run(
        Stream.concat(Stream.of("pages", builder.pid), Stream.of(arguments))
            .toArray(String[]::new));
  }
}
