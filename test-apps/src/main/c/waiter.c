/* Loaded into the benchmark's target: a thread that calls mmap without pause and keeps its longest wait. */
#define _GNU_SOURCE
#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <time.h>

static pthread_t thread;
static atomic_int running;
static long longest;

static long nanos(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return now.tv_sec * 1000000000L + now.tv_nsec;
}

static long sleeps(void) {
  struct rusage usage;
  getrusage(RUSAGE_THREAD, &usage);
  return usage.ru_nvcsw;
}

static void *loop(void *unused) {
  cpu_set_t first = {0};
  CPU_SET(0, &first);
  sched_setaffinity(0, sizeof first, &first);
  for (void *page = 0; running;) {
    long slept = sleeps(), began = nanos();
    if (page) munmap(page, 4096), page = 0;
    else page = mmap(0, 4096, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    long took = nanos() - began;
    /* On a shared machine a call can be slow for other reasons; only one that slept waited for the lock. */
    if (took > longest && sleeps() > slept) longest = took;
  }
  return unused;
}

void waiter_start(void) {
  longest = 0;
  running = 1;
  pthread_create(&thread, 0, loop, 0);
}

long waiter_stop(void) {
  running = 0;
  pthread_join(thread, 0);
  return longest;
}
