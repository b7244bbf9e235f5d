package dev.jpages.testapps.serve;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jpages.testapps.guest.Guest;
import dev.jpages.testapps.guest.GuestProcess;
import dev.jpages.testapps.guest.Kernel;
import dev.jpages.testapps.guest.User;
import dev.jpages.testapps.targets.Idle;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The pools' metrics on a kernel that has two nodes and no {@code PAGEMAP_SCAN}. */
@Tag("guest")
class PoolMetricsIT {
  @Test
  void countsEachSizeAndNode() throws Exception {
    try (Guest guest = Guest.boot(Kernel.V6_1, "hugepagesz=1G hugepages=1")) {
      guest.root(
          "cd /sys/devices/system/node; echo 70 > node0/hugepages/hugepages-2048kB/nr_hugepages;"
              + " echo 50 > node1/hugepages/hugepages-2048kB/nr_hugepages");
      try (GuestProcess jvm =
          guest.startJvm(
              User.USER,
              "-Xms64m -Xmx64m -XX:+UseSerialGC  -XX:+UseLargePages"
                  + " -XX:LargePageSizeInBytes=2m -XX:ReservedCodeCacheSize=16m "
                  + Idle.class.getName()
                  + " 32")) {
        jvm.awaitLine("ready");
        Scrape scrape = new Scrape(guest.root("jpages serve --once --timeout 2m"));
        assertThat(scrape.values("jpages_hugetlb_node_pages", "page_size=2097152"))
            .containsExactly(70.0, 50.0);
        assertThat(scrape.values("jpages_hugetlb_pages", "page_size=1073741824"))
            .containsExactly(1.0);
        assertThat(scrape.values("jpages_hugetlb_free_pages", "page_size=2097152"))
            .containsExactly(
                Double.valueOf(
                    guest.root("cat /sys/kernel/mm/hugepages/hugepages-2048kB/free_hugepages")));
        assertThat(scrape.heap("jpages_area_hugetlb_bytes", jvm.pid()))
            .isEqualTo(scrape.heap("jpages_area_resident_bytes", jvm.pid()))
            .singleElement()
            .matches(bytes -> bytes >= 32 << 20);
        assertThat(scrape.values("jpages_jvm_huge_pages_requested")).containsExactly(1.0);
      }
    }
  }
}
