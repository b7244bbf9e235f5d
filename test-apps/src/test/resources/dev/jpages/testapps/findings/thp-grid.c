/*
 * Shows where the kernel really gives a huge page. It changes the THP settings: run it in a guest.
 *
 * Each line of input is a kind of memory (anonymous, memfd, or a tmpfs directory), then settings as
 * FILE=WORD. The answer is "refused" if the kernel refuses a setting. Otherwise it is a digit for
 * each block, 1 if it became huge: by PR_SET_THP_DISABLE, within that by advice, then by way.
 */
#define _GNU_SOURCE
#include <fcntl.h>
#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#define BLOCK (2L << 20)
#define BASE ((char *)(1L << 40))
#define COLLAPSE_ADVICE 25
#define PATIENCE_SECONDS 90

enum advice { NONE, HUGE, NO_HUGE, ADVICES };
enum way { FAULT, FALLOCATE, KHUGEPAGED, COLLAPSE, WAYS };
enum { BLOCKS = ADVICES * WAYS };

static void require(int holds, const char *what) {
  if (!holds) {
    perror(what);
    exit(1);
  }
}

static int set(const char *file, const char *word) {
  int fd = open(file, O_WRONLY);
  require(fd >= 0, file);
  int accepted = write(fd, word, strlen(word)) > 0;
  close(fd);
  return accepted;
}

static long full_scans(void) {
  long scans;
  FILE *file = fopen("khugepaged/full_scans", "r");
  require(file && fscanf(file, "%ld", &scans) == 1, "full_scans");
  fclose(file);
  return scans;
}

/* The thread exists only while some mode is on. */
static int khugepaged_runs(void) {
  glob_t names;
  int found = 0;
  require(glob("/proc/[0-9]*/comm", GLOB_NOSORT, NULL, &names) == 0, "glob");
  for (size_t i = 0; i < names.gl_pathc && !found; i++) {
    char name[32] = "";
    int fd = open(names.gl_pathv[i], O_RDONLY);
    found = read(fd, name, sizeof name - 1) > 0 && strcmp(name, "khugepaged\n") == 0;
    close(fd);
  }
  globfree(&names);
  return found;
}

/* Its first scan may have begun too early. A thread that was just stopped lingers in /proc. */
static void await_khugepaged(void) {
  long enough = full_scans() + 3;
  for (int round = 1; full_scans() < enough && (round % 200 != 0 || khugepaged_runs()); round++) {
    set("khugepaged/scan_sleep_millisecs", "100000"); /* A write wakes it. */
    usleep(1000);
  }
}

/* The gaps keep the mappings from merging. */
static char *block(int index) { return BASE + 2 * BLOCK * index; }

static void map(const char *memory, int index) {
  int fd = -1;
  if (strcmp(memory, "anonymous") != 0) {
    fd = memory[0] == '/' ? open(memory, O_TMPFILE | O_RDWR, 0600) : memfd_create("grid", 0);
    require(fd >= 0 && ftruncate(fd, BLOCK) == 0, memory);
    require(index % WAYS != FALLOCATE || fallocate(fd, 0, 0, BLOCK) == 0, "fallocate");
  }
  int flags = MAP_FIXED | (fd < 0 ? MAP_PRIVATE | MAP_ANONYMOUS : MAP_SHARED);
  require(mmap(block(index), BLOCK, PROT_READ | PROT_WRITE, flags, fd, 0) != MAP_FAILED, "mmap");
  if (index / WAYS != NONE) {
    madvise(block(index), BLOCK, index / WAYS == HUGE ? MADV_HUGEPAGE : MADV_NOHUGEPAGE);
  }
}

static void touch(enum way way) {
  for (int index = way; index < BLOCKS; index += WAYS) {
    *(volatile char *)block(index) = 1;
  }
}

static void note_huge_blocks(enum way first, enum way last, char *digits) {
  char line[256];
  long index = -1, kib;
  unsigned long start, end;
  FILE *smaps = fopen("/proc/self/smaps", "r");
  while (fgets(line, sizeof line, smaps) && index < BLOCKS) {
    if (sscanf(line, "%lx-%lx", &start, &end) == 2) {
      index = ((char *)start - BASE) / (2 * BLOCK);
    } else if (sscanf(line, "AnonHugePages: %ld", &kib) || sscanf(line, "ShmemPmdMapped: %ld", &kib)) {
      if (kib > 0 && index >= 0 && index % WAYS >= first && index % WAYS <= last) {
        digits[index] = '1';
      }
    }
  }
  fclose(smaps);
}

static void try_each_way(const char *memory, int disabled, int scanned) {
  char digits[BLOCKS];
  memset(digits, '0', BLOCKS);
  prctl(PR_SET_THP_DISABLE, 1L, 0L, 0L, 0L);
  for (int index = 0; index < BLOCKS; index++) {
    map(memory, index);
  }
  touch(KHUGEPAGED);
  touch(COLLAPSE);
  prctl(PR_SET_THP_DISABLE, (long)disabled, 0L, 0L, 0L);
  touch(FAULT);
  touch(FALLOCATE);
  for (int index = COLLAPSE; index < BLOCKS; index += WAYS) {
    madvise(block(index), BLOCK, COLLAPSE_ADVICE);
  }
  note_huge_blocks(FAULT, FALLOCATE, digits);
  note_huge_blocks(COLLAPSE, COLLAPSE, digits);
  if (scanned) {
    await_khugepaged();
  }
  /* A collapsed block of a file is mapped at its next fault. */
  touch(KHUGEPAGED);
  note_huge_blocks(KHUGEPAGED, KHUGEPAGED, digits);
  require(write(STDOUT_FILENO, digits, BLOCKS) == BLOCKS, "write");
}

static int apply_settings(void) {
  int accepted = 1;
  for (char *setting; (setting = strtok(NULL, " \n"));) {
    char *word = strchr(setting, '=');
    *word++ = '\0';
    accepted &= set(setting, word);
  }
  return accepted;
}

int main(void) {
  require(chdir("/sys/kernel/mm/transparent_hugepage") == 0, "chdir");
  set("khugepaged/pages_to_scan", "1000000");
  set("khugepaged/scan_sleep_millisecs", "100000");
  /* A huge fault enters this process on khugepaged's list, and each child inherits that. */
  set("enabled", "madvise");
  char *entry = mmap(NULL, 2 * BLOCK, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  require(madvise(entry, 2 * BLOCK, MADV_HUGEPAGE) == 0, "madvise");
  memset(entry, 1, 2 * BLOCK);
  munmap(entry, 2 * BLOCK);

  char line[512];
  while (fgets(line, sizeof line, stdin)) {
    char *memory = strtok(line, " \n");
    int accepted = apply_settings();
    int scanned = khugepaged_runs();
    for (int disabled = 0; accepted && disabled <= 1; disabled++) {
      int status;
      if (fork() == 0) {
        alarm(PATIENCE_SECONDS);
        try_each_way(memory, disabled, scanned);
        _exit(0);
      }
      require(wait(&status) > 0 && status == 0, "child");
    }
    dprintf(STDOUT_FILENO, accepted ? "\n" : "refused\n");
  }
  return 0;
}
