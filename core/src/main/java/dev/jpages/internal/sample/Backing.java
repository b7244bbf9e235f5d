package dev.jpages.internal.sample;

/** What lies behind a run of pages. Absent pages and the zero page are never reported. */
enum Backing {
  SMALL,
  HUGE,
  HUGETLB,
  SWAPPED
}
