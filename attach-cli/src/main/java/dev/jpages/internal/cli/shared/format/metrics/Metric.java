package dev.jpages.internal.cli.shared.format.metrics;

import java.util.Locale;

/** Every metric, with its help text. docs/prometheus.md lists the same. */
public enum Metric {
  JVM_UP("1 if the JVM was measured, 0 if that failed or hangs."),
  JVM_INFO("What the JVM is."),
  JVM_HUGE_PAGES_REQUESTED("1 if the JVM was started with a large-page flag."),
  FINDING("A finding that holds for the JVM."),
  SAMPLE_TIMESTAMP_SECONDS("When the JVM was sampled."),
  SAMPLE_DURATION_SECONDS("How long the sample took."),
  AREA_COMMITTED_BYTES("Memory of the area that the JVM may touch."),
  AREA_RESIDENT_BYTES("Memory of the area that is in RAM, hugetlb included."),
  AREA_SWAPPED_BYTES("Memory of the area that is in swap."),
  AREA_HUGE_BYTES("Memory of the area on huge pages; absent where only bounds are known."),
  AREA_HUGE_MIN_BYTES("The least of the area that can be on huge pages."),
  AREA_HUGE_MAX_BYTES("The most of the area that can be on huge pages."),
  AREA_HUGE_RATIO("Huge bytes over resident bytes; absent where only bounds are known."),
  AREA_HUGETLB_BYTES("The part of the area's huge bytes that comes from a hugetlb pool."),
  AREA_MID_SIZE_BYTES("Memory of the area on folios between a page and a huge page."),
  AREA_HELD_BYTES("What the memory file of a ZGC heap holds, mapped or not."),
  AREA_FREED_BYTES("Resident memory that the program has freed and the allocator keeps."),
  AREA_LOWER_BOUND("1 for a figure of the area that is only a lower bound."),
  AREA_PART_RESIDENT_BYTES("Resident memory of one part of the area; the parts add up to it."),
  AREA_PART_HUGE_BYTES("Memory on huge pages of one part of the area."),
  HEAP_IN_USE_RESIDENT_BYTES("Resident memory of the part of the heap that holds objects."),
  HEAP_IN_USE_HUGE_BYTES("Memory on huge pages of the part of the heap that holds objects."),
  PROCESS_RESIDENT_BYTES("Resident memory of the whole JVM, each page counted once."),
  PROCESS_SWAPPED_BYTES("Swapped memory of the whole JVM."),
  PROCESS_HUGE_BYTES("Memory of the whole JVM on huge pages."),
  THP_INFO("The host's modes for transparent huge pages."),
  HUGETLB_PAGES("Pages in the pool, surplus pages included."),
  HUGETLB_FREE_PAGES("Pages of the pool that nobody has touched, reserved ones included."),
  HUGETLB_RESERVED_PAGES("Free pages of the pool that are promised to a mapping."),
  HUGETLB_SURPLUS_PAGES("Pages beyond the pool's set size."),
  HUGETLB_AVAILABLE_PAGES("Pages that a new mapping can have, overcommit included."),
  HUGETLB_NODE_PAGES("Pages of the pool on one NUMA node."),
  HUGETLB_NODE_FREE_PAGES("Free pages of the pool on one NUMA node."),
  HUGETLB_NODE_SURPLUS_PAGES("Surplus pages of the pool on one NUMA node.");

  private final String help;

  Metric(String help) {
    this.help = help;
  }

  String help() {
    return help;
  }

  /** Its name in Prometheus. */
  @Override
  public String toString() {
    return "jpages_" + name().toLowerCase(Locale.ROOT);
  }
}
