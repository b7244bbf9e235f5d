package dev.jpages.testapps.pages;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jpages.testapps.guest.Guest;
import dev.jpages.testapps.guest.Kernel;
import dev.jpages.testapps.guest.User;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.TestFactory;

/**
 * The page states that need another kernel, or settings that the host keeps. The zero pages are
 * here because some hosts never map them.
 */
@Tag("guest")
class GuestPagesIT {
  private static final String POOLS = "hugetlb_free_vmemmap=on hugepagesz=1G hugepages=1";

  private Guest guest;

  @AfterEach
  void stop() {
    if (guest != null) {
      guest.close();
    }
  }

  @TestFactory
  Stream<DynamicTest> onLinux61() {
    guest = Guest.boot(Kernel.V6_1, POOLS);
    Builder root = Builder.inGuest(guest, User.ROOT);
    return Stream.of(
            cases(root, User.ROOT, "any-kernel", "zero-pages", "guest"),
            cases(Builder.inGuest(guest, User.USER), User.USER, "any-kernel", "zero-pages"),
            Stream.of(
                DynamicTest.dynamicTest("a swapped page's row", () -> showsTheSwapPlace(root)),
                DynamicTest.dynamicTest(
                    "probe with THP off",
                    () ->
                        assertThat(
                                guest.root(
                                    "echo never >/sys/kernel/mm/transparent_hugepage/enabled;"
                                        + " jpages probe --max 2m"))
                            .contains("This kernel gave no huge pages"))))
        .flatMap(tests -> tests);
  }

  @TestFactory
  Stream<DynamicTest> onLinux612() {
    guest = Guest.boot(Kernel.V6_12, POOLS);
    return Stream.concat(
        cases(Builder.inGuest(guest, User.ROOT), User.ROOT, "zero-pages", "guest", "guest-6.12"),
        Stream.of(
            DynamicTest.dynamicTest(
                "probe with THP always and 64 KiB folios",
                () ->
                    assertThat(guest.root("jpages probe --max 2m").replace('\n', ' '))
                        .contains(
                            "without being asked (100% of 2.0 MiB)",
                            "mid-size folios of 64 KiB."))));
  }

  private Stream<DynamicTest> cases(Builder builder, User user, String... files) {
    return PageCase.all(
        new PageCase.Site(
            builder,
            user == User.ROOT,
            range ->
                guest
                    .run(user, "jpages pages " + builder.pid + " " + range + " --format json")
                    .json(),
            guest::root),
        files);
  }

  private void showsTheSwapPlace(Builder builder) {
    long base = builder.reserve(4096);
    builder.build(base, "private 0 4k; write 0 4k 4k; advise 0 4k PAGEOUT");
    String entry =
        guest.root(
            "dd if=/proc/"
                + builder.pid
                + "/pagemap bs=8 count=1 skip="
                + base / 4096
                + " | od -An -tx8");
    long offset = (Long.parseUnsignedLong(entry, 16) << 9) >>> 14;
    assertThat(
            guest.root(
                "jpages pages " + builder.pid + " " + Builder.range(base, 4096) + " --table"))
        .contains(" swap:0:0x" + Long.toHexString(offset) + " ", "SWAPPED");
  }
}
