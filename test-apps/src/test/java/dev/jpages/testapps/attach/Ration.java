package dev.jpages.testapps.attach;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.jpages.testapps.harness.Jdk;
import dev.jpages.testapps.harness.Run;
import java.util.concurrent.locks.LockSupport;
import java.util.function.ObjLongConsumer;

/** Each thing that is rationed, and how a JVM is left with only so much of it. */
@SuppressWarnings("ImmutableEnumChecker")
enum Ration {
  FILES(
      "file descriptors are free",
      3,
      32,
      (jvm, spare) -> jvm.start().rlimit("nofile", jvm.openFiles() + spare)),
  USER_THREADS(
      "under ulimit -u",
      0,
      8,
      (jvm, spare) -> jvm.asOwnUser().start().rlimit("nproc", jvm.threads() + spare)),
  CGROUP_THREADS(
      "/pids.max",
      0,
      8,
      (jvm, spare) -> jvm.inCgroup("pids").start().cgroupLimit("pids.max", "pids.current", spare)),
  MEMORY(
      "/memory.limit_in_bytes",
      mib(4),
      mib(32),
      (jvm, spare) ->
          jvm.inCgroup("memory")
              .start()
              .cgroupLimit("memory.limit_in_bytes", "memory.usage_in_bytes", spare)),
  ADDRESSES(
      "under ulimit -v",
      mib(1),
      mib(580),
      (jvm, spare) -> jvm.start().rlimit("as", jvm.statusBytes("VmSize") + spare)),
  COMMIT(
      "under ulimit -d",
      mib(1),
      mib(68),
      (jvm, spare) -> jvm.start().rlimit("data", jvm.statusBytes("VmData") + spare)),
  CPU_TIME("under ulimit -t", 2, 5, (jvm, spare) -> jvm.start().rlimit("cpu", spare)),
  MAPPINGS("vm.max_map_count", 12, 128, Ration::leaveMappings),
  TMP_SPACE(
      "is free in its /tmp",
      4096,
      mib(4),
      (jvm, spare) -> jvm.withTmp("size=" + (kib(32) + spare)).start()),
  TMP_INODES(
      "inodes are free in its /tmp",
      0,
      16,
      (jvm, spare) -> jvm.withTmp("nr_inodes=" + (3 + spare)).start()),
  METASPACE(
      "-XX:MaxMetaspaceSize",
      kib(256),
      mib(2),
      (jvm, spare) -> metaspace(jvm.flags("-XX:MaxMetaspaceSize=" + (mib(4) + spare)), spare)),
  METASPACE_THRESHOLD(
      "metaspace is free before the JVM collects",
      kib(256),
      mib(2),
      (jvm, spare) -> metaspace(jvm.collector("Parallel"), spare)),
  CLASS_SPACE(
      "of class space",
      kib(384),
      kib(768),
      (jvm, spare) ->
          jvm.flags("-XX:CompressedClassSpaceSize=8m", "-XX:MetaspaceSize=256m")
              .fill("class-space", spare)),
  CODE_CACHE("of the code cache", kib(640), mib(3), Ration::leaveCodeCache),
  SERIAL_HEAP("Serial", mib(1)),
  PARALLEL_HEAP("Parallel", mib(1)),
  G1_HEAP("G1", mib(2)),
  // The adaptive heuristics start a cycle at whoever's allocation crosses one of their marks.
  SHENANDOAH_HEAP(
      "of the heap",
      mib(1),
      mib(8),
      (jvm, spare) ->
          leaveHeap(jvm.collector("Shenandoah").flags("-XX:ShenandoahGCHeuristics=static"), spare)),
  // ZGC needs a free page of 2 MiB to move objects to.
  Z_HEAP("of the heap", mib(6), mib(8), Ration::leaveZHeap),
  EPSILON_HEAP(
      "of the heap",
      mib(1),
      mib(4),
      (jvm, spare) ->
          jvm.collector("Epsilon").flags("-Xms128m", "-Xmx128m").fill("uncollected-heap", spare));

  /** A part of the line with which an attach is refused for want of this. */
  final String refusal;

  /** About the least with which the JVM lives when it is left alone. */
  final long none;

  /** About where the guard turns. */
  final long edge;

  private final ObjLongConsumer<Squeezed> squeeze;

  Ration(String refusal, long none, long edge, ObjLongConsumer<Squeezed> squeeze) {
    this.refusal = refusal;
    this.none = none;
    this.edge = edge;
    this.squeeze = squeeze;
  }

  Ration(String collector, long none) {
    this("of the heap", none, mib(8), (jvm, spare) -> leaveHeap(jvm.collector(collector), spare));
  }

  long plenty() {
    return 8 * edge;
  }

  Squeezed start(Jdk jdk, long spare) {
    Squeezed jvm = new Squeezed(jdk);
    try {
      squeeze.accept(jvm, spare);
      return jvm;
    } catch (RuntimeException | AssertionError e) {
      jvm.close();
      throw e;
    }
  }

  private static void leaveHeap(Squeezed jvm, long spare) {
    jvm.flags("-Xms96m", "-Xmx96m", "-XX:-UseGCOverheadLimit").fill("heap", spare);
  }

  /**
   * After the burst that fills it, ZGC's heuristics would start a cycle at anybody's next
   * allocation.
   */
  private static void leaveZHeap(Squeezed jvm, long spare) {
    leaveHeap(
        jvm.collector("Z")
            .flags(
                "-Dhalfway.millis=1000",
                "-XX:-ZProactive",
                "-XX:ZAllocationSpikeTolerance=0",
                "-XX:+IgnoreUnrecognizedVMOptions",
                "-XX:+ZCollectionIntervalOnly"),
        spare);
    // JDK 17 lacks the last flag. It gets a second for its warm-up cycles, and one to settle.
    LockSupport.parkNanos(1_000_000_000);
  }

  private static void leaveMappings(Squeezed jvm, long spare) {
    String limit = Run.of("cat", "/proc/sys/vm/max_map_count").out().strip();
    assumeTrue(Long.parseLong(limit) < 300_000, "needs a vm.max_map_count that is quickly reached");
    // C2 would map memory of its own, at any time.
    jvm.flags("-XX:TieredStopAtLevel=1").fill("mappings", spare);
  }

  private static void metaspace(Squeezed jvm, long spare) {
    jvm.flags("-XX:MetaspaceSize=" + (mib(4) + spare)).fill("metaspace-up-to", mib(4));
  }

  private static void leaveCodeCache(Squeezed jvm, long spare) {
    long used = kib(2560);
    jvm.flags(
            "-XX:ReservedCodeCacheSize=" + (used + spare),
            "-XX:-UseCodeCacheFlushing",
            "-XX:TieredStopAtLevel=1",
            "-Xbatch")
        .fill("code-up-to", used);
  }

  private static long kib(long count) {
    return count << 10;
  }

  private static long mib(long count) {
    return count << 20;
  }
}
