/* The kernel reads of a sample and nothing else: the least that any tool can take.
 *   floor scan|census|smaps PID START END   prints the milliseconds and what it counted
 *   floor peak COMMAND...                   prints the command's peak resident KiB */
#include <fcntl.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { BATCH = 4096, PRESENT = 1 << 3, HUGE = 1 << 6, KPF_THP = 22 };
static uint64_t entries[BATCH], flags[BATCH];

static void require(int holds, const char *what) {
  if (!holds) {
    perror(what);
    exit(1);
  }
}

static uint64_t scan(int pagemap, uint64_t start, uint64_t end) {
  uint64_t huge = 0;
  while (start < end) {
    /* struct pm_scan_arg, which older headers lack. */
    uint64_t arg[12] = {sizeof arg, 0, start, end, 0, (uintptr_t)entries, 512, 0, 0, PRESENT, 0, PRESENT | HUGE};
    int regions = ioctl(pagemap, 0xc0606610, arg);
    require(regions >= 0, "PAGEMAP_SCAN");
    for (int i = 0; i < regions; i++)
      if (entries[3 * i + 2] & HUGE) huge += entries[3 * i + 1] - entries[3 * i];
    start = arg[4];
  }
  return huge;
}

static uint64_t frame(long index) { return entries[index] >> 63 ? entries[index] & ((1ULL << 55) - 1) : 0; }

static uint64_t census(int pagemap, uint64_t start, uint64_t end) {
  int kpageflags = open("/proc/kpageflags", O_RDONLY);
  require(kpageflags >= 0, "kpageflags");
  uint64_t size = getpagesize(), thp = 0;
  for (uint64_t page = start / size; page < end / size; page += BATCH) {
    long count = end / size - page < BATCH ? end / size - page : BATCH;
    require(pread(pagemap, entries, count * 8, page * 8) == count * 8, "pagemap");
    for (long i = 0, run; i < count; i += run) {
      run = 1;
      if (!frame(i)) continue;
      /* The allocator hands out neighbouring frames in either order. */
      long step = i + 1 < count && frame(i + 1) + 1 == frame(i) ? -1 : 1;
      while (i + run < count && frame(i + run) == frame(i) + step * run) run++;
      require(pread(kpageflags, flags, run * 8, frame(step > 0 ? i : i + run - 1) * 8) == run * 8, "kpageflags");
      for (long j = 0; j < run; j++) thp += flags[j] >> KPF_THP & 1;
    }
  }
  return thp * size;
}

static int peak(char **command) {
  if (fork() == 0) {
    dup2(open("/dev/null", O_WRONLY), 1);
    execvp(command[0], command);
    _exit(127);
  }
  int status;
  struct rusage usage;
  wait4(-1, &status, 0, &usage);
  printf("%ld\n", usage.ru_maxrss);
  return status != 0;
}

int main(int argc, char **argv) {
  if (argc > 2 && !strcmp(argv[1], "peak")) return peak(argv + 2);
  if (argc != 5) return 2;
  int smaps = !strcmp(argv[1], "smaps");
  char path[64];
  snprintf(path, sizeof path, "/proc/%s/%s", argv[2], smaps ? "smaps" : "pagemap");
  struct timespec began, ended;
  clock_gettime(CLOCK_MONOTONIC, &began);
  int file = open(path, O_RDONLY);
  require(file >= 0, path);
  uint64_t start = strtoull(argv[3], 0, 16), end = strtoull(argv[4], 0, 16), counted = 0;
  if (smaps)
    for (long n; (n = read(file, entries, sizeof entries)) > 0;) counted += n;
  else
    counted = strcmp(argv[1], "scan") ? census(file, start, end) : scan(file, start, end);
  clock_gettime(CLOCK_MONOTONIC, &ended);
  printf("%f %llu\n", (ended.tv_sec - began.tv_sec) * 1e3 + (ended.tv_nsec - began.tv_nsec) / 1e6, (unsigned long long)counted);
}
