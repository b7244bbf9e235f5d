package dev.jpages.internal.wire;

import dev.jpages.internal.hotspot.Buffers;
import dev.jpages.internal.hotspot.JvmKind;
import dev.jpages.internal.hotspot.Layout;
import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.linux.RangeSet;
import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Jvm;
import dev.jpages.internal.sample.Claim;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A layout on the wire. It is binary so that a million buffers stream through the target without
 * taking its heap, and every count has a limit, because the reader may be root.
 */
public final class LayoutFormat {
  public static final int VERSION = 1;
  public static final int MAX_BUFFERS = 4_000_000;
  private static final int MAX_RANGES = 1 << 20;
  private static final int MAX_NAMES = 64;
  private static final int MAX_PARTS = 8;

  private LayoutFormat() {}

  /** Writes one buffer; all of them come before {@link #write}. */
  public static void writeBuffer(DataOutputStream out, boolean mapped, long address, long size)
      throws IOException {
    out.writeByte(mapped ? 2 : 1);
    out.writeLong(address);
    out.writeLong(size);
  }

  /**
   * Ends the buffers and writes the rest.
   *
   * @param pools count and bytes of the direct and of the mapped pool; none if buffers were not
   *     found
   */
  public static void write(DataOutputStream out, Layout layout, List<Long> pools)
      throws IOException {
    out.writeByte(0);
    out.writeInt(pools.size());
    for (long figure : pools) {
      out.writeLong(figure);
    }
    Jvm jvm = layout.jvm();
    for (String text : Arrays.asList(jvm.main(), jvm.version(), jvm.gc())) {
      out.writeUTF(text == null ? "" : text);
    }
    out.writeInt(jvm.flags().size());
    for (Map.Entry<String, Object> flag : jvm.flags().entrySet()) {
      out.writeUTF(flag.getKey());
      out.writeBoolean(flag.getValue() instanceof Boolean);
      out.writeLong(
          flag.getValue() instanceof Long number ? number : jvm.isOn(flag.getKey()) ? 1 : 0);
    }
    writeTexts(out, jvm.unknown());
    out.writeInt(layout.claims().size());
    for (Claim claim : layout.claims()) {
      out.writeUTF(claim.name());
      writeRanges(out, claim.ranges());
      for (Long figure :
          Arrays.asList(
              claim.count(), claim.reservedBytes(), claim.committedBytes(), claim.usedBytes())) {
        out.writeLong(figure == null ? -1 : figure);
      }
      Map<String, RangeSet> parts = claim.parts() == null ? Map.of() : claim.parts();
      out.writeInt(parts.size());
      for (Map.Entry<String, RangeSet> part : parts.entrySet()) {
        out.writeUTF(part.getKey());
        writeRanges(out, part.getValue());
      }
      writeTexts(out, claim.unknown());
    }
    writeTexts(out, layout.missing());
  }

  public static Layout read(DataInputStream in, long pid) throws IOException {
    Buffers direct = new Buffers(Area.DIRECT_BUFFERS, MAX_BUFFERS);
    Buffers mapped = new Buffers(Area.MAPPED_BUFFERS, MAX_BUFFERS);
    for (int kind; (kind = in.readByte()) != 0; ) {
      (kind == 2 ? mapped : direct).add(in.readLong(), in.readLong());
    }
    long[] pools = new long[count(in, 4)];
    for (int i = 0; i < pools.length; i++) {
      pools[i] = in.readLong();
    }
    String main = text(in);
    String version = text(in);
    String gc = text(in);
    Map<String, Object> flags = new LinkedHashMap<>();
    for (int i = count(in, MAX_NAMES); i > 0; i--) {
      flags.put(
          in.readUTF(), in.readBoolean() ? (Object) (in.readLong() != 0) : (Object) in.readLong());
    }
    Layout layout =
        new Layout(
            new Jvm(pid, main, JvmKind.HOTSPOT.toString(), version, gc, flags, readTexts(in)),
            List.of(),
            Map.of());
    for (int i = count(in, Area.NAMES.size()); i > 0; i--) {
      layout = layout.with(readClaim(in));
    }
    layout = new Layout(layout.jvm(), layout.claims(), readTexts(in));
    return pools.length < 4
        ? layout
        : layout.with(direct.claim(pools[0], pools[1])).with(mapped.claim(pools[2], pools[3]));
  }

  private static Claim readClaim(DataInputStream in) throws IOException {
    String name = in.readUTF();
    if (!Area.NAMES.contains(name) || name.equals(Area.FILES) || name.equals(Area.NATIVE)) {
      throw new CannotMeasure("the agent named an area that it cannot locate");
    }
    RangeSet ranges = readRanges(in);
    Long count = figure(in);
    Long reserved = figure(in);
    Long committed = figure(in);
    Long used = figure(in);
    Map<String, RangeSet> parts = new LinkedHashMap<>();
    for (int i = count(in, name.equals(Area.HEAP) ? MAX_PARTS : 0); i > 0; i--) {
      parts.put(in.readUTF(), readRanges(in));
    }
    return new Claim(
        name,
        ranges,
        count,
        reserved,
        committed,
        used,
        parts.isEmpty() ? null : parts,
        null,
        List.of(),
        readTexts(in));
  }

  private static void writeRanges(DataOutputStream out, RangeSet ranges) throws IOException {
    out.writeInt(ranges.count());
    for (int i = 0; i < ranges.count(); i++) {
      out.writeLong(ranges.start(i));
      out.writeLong(ranges.end(i));
    }
  }

  private static RangeSet readRanges(DataInputStream in) throws IOException {
    RangeSet.Builder ranges = new RangeSet.Builder();
    for (int i = count(in, MAX_RANGES); i > 0; i--) {
      ranges.add(in.readLong(), Math.min(in.readLong(), 1L << 57));
    }
    return ranges.build();
  }

  private static void writeTexts(DataOutputStream out, Map<String, String> texts)
      throws IOException {
    out.writeInt(texts.size());
    for (Map.Entry<String, String> entry : texts.entrySet()) {
      out.writeUTF(entry.getKey());
      out.writeUTF(entry.getValue());
    }
  }

  private static Map<String, String> readTexts(DataInputStream in) throws IOException {
    Map<String, String> texts = new LinkedHashMap<>();
    for (int i = count(in, MAX_NAMES); i > 0; i--) {
      texts.put(in.readUTF(), in.readUTF());
    }
    return texts;
  }

  private static @Nullable String text(DataInputStream in) throws IOException {
    String text = in.readUTF();
    return text.isEmpty() ? null : text;
  }

  private static @Nullable Long figure(DataInputStream in) throws IOException {
    long figure = in.readLong();
    return figure < 0 ? null : figure;
  }

  private static int count(DataInputStream in, int limit) throws IOException {
    int count = in.readInt();
    if (count < 0 || count > limit) {
      throw new CannotMeasure("the agent sent a list of " + count + "; the limit is " + limit);
    }
    return count;
  }
}
