package dev.jpages.internal.cli.shared.attach;

import dev.jpages.internal.hotspot.PerfCounters;
import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.room.HeapUse;
import dev.jpages.internal.room.JvmUse;
import java.io.IOException;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A JVM's use where Yama closes its memory to us. The heap comes from the counters' file, before
 * any signal. The rest comes from HotSpot's attach listener, which answers without running Java
 * code.
 */
final class ReportedUse implements JvmUse {
  /** What the attach listener answers. */
  interface Commands {
    /** A diagnostic command, as of jcmd. */
    String run(String command) throws IOException;

    /** A flag as "-XX:Name=value". */
    String flag(String name) throws IOException;
  }

  private static final String SIZE = " *([\\d.]+) ?(bytes|[KMG])";
  private static final String YOUNG = "sun.gc.generation.0.space.";
  private static final String OLD = "sun.gc.generation.1.";
  // No collector's regions are smaller, or more than a 1024th of a larger heap.
  private static final long SMALL_REGION_BYTES = 2 << 20;

  private final PerfCounters counters;
  private final Commands commands;

  ReportedUse(PerfCounters counters, Commands commands) {
    this.counters = counters;
    this.commands = commands;
  }

  @Override
  public HeapUse heap() throws CannotMeasure {
    String collector = collector();
    long old = counter(OLD + "space.0.used");
    if (collector.equals("Serial") || collector.equals("Parallel")) {
      // Eden's counter may be as old as the last collection, so eden is taken to be full.
      long eden = counter(YOUNG + "0.capacity");
      long oldSize = counter(OLD + (collector.equals("Serial") ? "maxCapacity" : "capacity"));
      return new HeapUse.Spaces(eden, eden, young(1) + young(2), oldSize - old);
    }
    long max = counter(OLD + "maxCapacity");
    // The counters leave out the unused end of a humongous object's region, which may be as large
    // as the object.
    long taken = collector.equals("G1") || collector.equals("Shenandoah") ? 2 * old : old;
    return new HeapUse.Regions(
        collector,
        max,
        taken + (collector.equals("G1") ? young(2) : young(0)),
        0,
        Math.max(SMALL_REGION_BYTES, max / 1024));
  }

  private String collector() throws CannotMeasure {
    String names =
        counters.text("sun.gc.collector.0.name") + " " + counters.text("sun.gc.collector.2.name");
    Map<String, String> byPrefix =
        Map.of(
            "Copy",
            "Serial",
            "Serial",
            "Serial",
            "PSScavenge",
            "Parallel",
            "Parallel",
            "Parallel",
            "G1 ",
            "G1",
            "Shenandoah",
            "Shenandoah",
            "ZGC",
            "ZGC",
            "Z concurrent",
            "ZGC");
    for (Map.Entry<String, String> known : byPrefix.entrySet()) {
      if (names.contains(known.getKey())) {
        return known.getValue();
      }
    }
    throw closed();
  }

  private long young(int space) {
    return Objects.requireNonNullElse(counters.number(YOUNG + space + ".used"), 0L);
  }

  private long counter(String name) throws CannotMeasure {
    Long value = counters.number(name);
    if (value == null) {
      throw closed();
    }
    return value;
  }

  private static CannotMeasure closed() {
    return new CannotMeasure(
        "the JVM's memory is closed to this user, and its counters do not tell; run as root");
  }

  @Override
  public Metaspace metaspace() throws IOException {
    String text = commands.run("VM.metaspace basic scale=K");
    return new Metaspace(
        size(text, "(?s).*reserved," + SIZE + "B? \\([^)]*\\) committed"),
        text.contains("MaxMetaspaceSize: unlimited")
            ? Long.MAX_VALUE
            : size(text, "MaxMetaspaceSize:" + SIZE),
        size(text, "Current GC threshold:" + SIZE));
  }

  @Override
  public long freeClassSpace(long enough) throws IOException {
    String text = commands.run("VM.metaspace basic scale=K");
    if (!text.contains("CompressedClassSpaceSize:")) {
      return Long.MAX_VALUE;
    }
    return size(text, "CompressedClassSpaceSize:" + SIZE)
        - size(text, " Class space:.*reserved," + SIZE);
  }

  @Override
  public Code code() throws IOException {
    // A line for each code heap. JDK 25 adds one for the whole, which is the only one without
    // segments.
    String text = commands.run("Compiler.codecache");
    Matcher heaps =
        Pattern.compile(
                (text.contains("CodeHeap") ? "CodeHeap" : "CodeCache")
                    + ".* size=(\\d+)Kb,? used=(\\d+)Kb")
            .matcher(text);
    long max = 0;
    long used = 0;
    while (heaps.find()) {
      max += Long.parseLong(heaps.group(1)) << 10;
      used += Long.parseLong(heaps.group(2)) << 10;
    }
    if (max == 0) {
      throw unexpected();
    }
    String version = String.valueOf(counters.text("java.property.java.vm.specification.version"));
    Matcher threshold = Pattern.compile("=([\\d.]+)").matcher(commands.flag("SweeperThreshold"));
    boolean collects = !version.startsWith("1") && threshold.find();
    return new Code(
        used,
        max,
        Code.withoutRecord(collector()),
        collects ? Double.valueOf(threshold.group(1)) : null);
  }

  private static long size(String text, String pattern) throws CannotMeasure {
    Matcher size = Pattern.compile(pattern).matcher(text);
    if (!size.find()) {
      throw unexpected();
    }
    return (long)
        Math.scalb(Double.parseDouble(size.group(1)), 10 * (1 + "KMG".indexOf(size.group(2))));
  }

  private static CannotMeasure unexpected() {
    return new CannotMeasure("the JVM's answer is not as expected");
  }
}
