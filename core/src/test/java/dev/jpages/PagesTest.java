package dev.jpages;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jpages.internal.linux.FlagWord;
import java.io.File;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.OptionalLong;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The library on this JVM's own memory. */
class PagesTest {
  private static final int SIZE = 8 << 20;

  @Test
  void countsThePagesOfAMappedFileAsTheyAreWritten(@TempDir Path directory) throws IOException {
    long pages = SIZE / Pages.pageSize();
    try (RandomAccessFile file = new RandomAccessFile(directory.resolve("a b").toFile(), "rw")) {
      file.setLength(SIZE);
      ByteBuffer buffer = file.getChannel().map(FileChannel.MapMode.PRIVATE, 0, SIZE);
      Pages mapped = Pages.of(buffer.position(100).limit(200));
      assertThat(mapped.count(PageFlag.PRESENT)).isEqualTo(new FlagCount(0, pages, pages));
      assertThat(mapped.count(PageFlag.THP).ratio()).isEmpty();
      assertThatThrownBy(() -> mapped.first().has(PageFlag.THP))
          .isInstanceOf(UnavailableException.class)
          .hasMessageContaining("not present");

      buffer.clear().put(SIZE / 2, (byte) 1);
      try (Stream<Page> all = mapped.stream()) {
        assertThat(all.filter(page -> page.has(PageFlag.PRESENT)).map(Page::address))
            .containsExactly(mapped.start() + SIZE / 2);
      }
      assertThat(mapped.footprint().residentBytes()).isEqualTo(Pages.pageSize());
      assertThat(
              Pages.of(buffer.slice(SIZE / 2 - 1, 11).asReadOnlyBuffer())
                  .footprint()
                  .residentBytes())
          .isEqualTo(10);
    }
  }

  @Test
  void aRangeCoversEveryPageThatItTouches() throws IOException {
    long page = Pages.pageSize();
    assertThat(Pages.between(page - 1, page + 1).count(PageFlag.PRESENT))
        .isEqualTo(new FlagCount(0, 2, 2));
    assertThat(Pages.between(page + 1, page + 1).stream()).isEmpty();
    assertThat(Pages.between(page + 1, page + 1).count(PageFlag.THP))
        .isEqualTo(new FlagCount(0, 0, 0));
    assertThat(Pages.of(ByteBuffer.allocateDirect(0)).stream()).isEmpty();
    assertThat(Pages.at(-1).first().address()).isEqualTo(-page);
    assertThat(Pages.between(Long.MAX_VALUE, -1).count(PageFlag.PRESENT).total())
        .isEqualTo((1L << 62) / page * 2 + 1);
    assertThat(Pages.between(0, -1).count(PageFlag.PRESENT).set()).isPositive();
  }

  @Test
  void tellsOfAnotherProcessesPageWhatItsPagemapTells() throws Exception {
    Process child = new ProcessBuilder("cat").start();
    // Once it echoes, it has its own stack and waits.
    child.getOutputStream().write(1);
    child.getOutputStream().flush();
    assertThat(child.getInputStream().read()).isOne();
    try (RandomAccessFile pagemap =
        new RandomAccessFile("/proc/" + child.pid() + "/pagemap", "r")) {
      // Field 48 of stat is the address of the arguments.
      long address =
          Long.parseLong(
              Files.readString(Path.of("/proc/" + child.pid() + "/stat")).split(" ", 0)[47]);
      byte[] entry = new byte[8];
      pagemap.seek(address / Pages.pageSize() * 8);
      pagemap.readFully(entry);
      long frame =
          ByteBuffer.wrap(entry).order(ByteOrder.nativeOrder()).getLong() & ((1L << 55) - 1);

      Page page = Pages.at(address).inProcess(child.pid()).first();
      assertThat(page.flags()).contains(PageFlag.PRESENT, PageFlag.EXCLUSIVE);
      assertThat(page.frame().orElse(0)).isEqualTo(frame);
      assertThat(page.swapOffset()).isEmpty();
      assertThat(page.isAvailable(PageFlag.ANON)).isEqualTo(frame != 0);
      assertThat(page.shareCount())
          .isEqualTo(frame == 0 ? OptionalLong.empty() : OptionalLong.of(1));
    } finally {
      child.destroy();
    }
  }

  @Test
  void seesAThreadsStackGrow() throws Exception {
    FutureTask<Long> grown =
        new FutureTask<>(
            () -> {
              Pages stack = Pages.ofThreadStack();
              long before = stack.footprint().residentBytes();
              assertThatThrownBy(() -> descend(0)).isInstanceOf(StackOverflowError.class);
              return stack.footprint().residentBytes() - before;
            });
    new Thread(null, grown, "deep", 16 << 20).start();
    assertThat(grown.get()).isBetween(12L << 20, 17L << 20);
  }

  @Test
  void leavesNoFileOpen() throws IOException {
    Pages pages = Pages.of(ByteBuffer.allocateDirect(SIZE));
    pages.census();
    pages.counts();
    pages.first();
    assertThat(pages.stream().count()).isPositive();
    JvmReport.take();
    List<String> open = new ArrayList<>();
    for (File descriptor : new File("/proc/self/fd").listFiles()) {
      open.add(descriptor.getCanonicalPath());
    }
    assertThat(open).noneMatch(file -> file.matches("/proc/(kpage.*|\\d+/(pagemap|mem|s?maps))"));
  }

  @Test
  void badInputIsAnException() {
    assertThatThrownBy(() -> Pages.between(-1, 0)).isInstanceOf(IllegalArgumentException.class);
    assertThatThrownBy(() -> Pages.of(ByteBuffer.allocate(1))).hasMessageContaining("heap buffer");
    assertThatThrownBy(() -> Pages.at(0).inProcess(99_999_999).first())
        .isInstanceOf(IOException.class)
        .hasMessage("there is no process 99999999");
    assertThatThrownBy(() -> PageFlag.named("big"))
        .hasMessageContainingAll("big", "THP", "BALLOON");
  }

  @Test
  void namesEveryFlagInAnyCase() {
    assertThat(PageFlag.values()).extracting(PageFlag::name).isEqualTo(FlagWord.names());
    assertThat(PageFlag.values())
        .allMatch(flag -> PageFlag.named(flag.name().toLowerCase(Locale.ROOT)) == flag);
    assertThat(Stream.of("Balloon", "offline", "KPF_OFFLINE").map(PageFlag::named))
        .containsOnly(PageFlag.BALLOON);
    assertThat(
            Stream.of(PageFlag.LOCKED, PageFlag.KSM, PageFlag.OFFLINE, PageFlag.PGTABLE)
                .map(flag -> Long.numberOfTrailingZeros(flag.mask)))
        .containsExactly(0, 21, 23, 26);
  }

  @Test
  void reportsOnThisJvmsHeap() throws IOException {
    byte[] kept = new byte[64 << 20];
    Arrays.fill(kept, (byte) 1);
    ByteBuffer buffer = ByteBuffer.allocateDirect(4 << 20);
    JvmReport report = JvmReport.take();
    assertThat(report.heap().residentBytes() + report.heap().swappedBytes())
        .isBetween((long) kept.length, Runtime.getRuntime().maxMemory());
    assertThat(report.toJson()).contains("\"pid\": " + ProcessHandle.current().pid());
    assertThat(report.area("direct-buffers").residentBytes())
        .isGreaterThanOrEqualTo(buffer.capacity());
  }

  private static int descend(int depth) {
    return depth < 0 ? 0 : descend(depth + 1) + 1;
  }
}
