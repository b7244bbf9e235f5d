package dev.jpages.internal.wire;

import dev.jpages.internal.hotspot.Buffers;
import dev.jpages.internal.hotspot.JvmKind;
import dev.jpages.internal.hotspot.Layout;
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

/**
 * A layout on the wire. It is binary so that a million buffers stream through the target without
 * taking its heap, and every count has a limit, because the reader may be root.
 */
public final class LayoutFormat {
  public static final int VERSION = 2;
  public static final int MAX_BUFFERS = 4_000_000;

  // The byte before each buffer, and after the last.
  private static final int NO_MORE_BUFFERS = 0;
  private static final int DIRECT_BUFFER = 1;
  private static final int MAPPED_BUFFER = 2;

  // The count and the bytes of the direct pool, then those of the mapped pool.
  private static final int POOL_FIGURES = 4;

  private LayoutFormat() {}

  /** Writes one buffer; all of them come before {@link #write}. */
  public static void writeBuffer(DataOutputStream out, boolean mapped, long address, long size)
      throws IOException {
    out.writeByte(mapped ? MAPPED_BUFFER : DIRECT_BUFFER);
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
    out.writeByte(NO_MORE_BUFFERS);
    out.writeInt(pools.size());
    for (long figure : pools) {
      out.writeLong(figure);
    }
    Jvm jvm = layout.jvm();
    for (String text : Arrays.asList(jvm.main(), jvm.version(), jvm.gc())) {
      Values.writeText(out, text);
    }
    out.writeInt(jvm.flags().size());
    for (Map.Entry<String, Object> flag : jvm.flags().entrySet()) {
      out.writeUTF(flag.getKey());
      out.writeBoolean(flag.getValue() instanceof Boolean);
      long asNumber = jvm.isOn(flag.getKey()) ? 1 : 0;
      out.writeLong(flag.getValue() instanceof Long number ? number : asNumber);
    }
    Values.writeTexts(out, jvm.unknown());
    out.writeInt(layout.claims().size());
    for (Claim claim : layout.claims()) {
      ClaimFormat.write(out, claim);
    }
    Values.writeTexts(out, layout.missing());
  }

  public static Layout read(DataInputStream in, long pid) throws IOException {
    Buffers direct = new Buffers(Area.DIRECT_BUFFERS, MAX_BUFFERS);
    Buffers mapped = new Buffers(Area.MAPPED_BUFFERS, MAX_BUFFERS);
    for (int kind; (kind = in.readByte()) != NO_MORE_BUFFERS; ) {
      (kind == MAPPED_BUFFER ? mapped : direct).add(in.readLong(), in.readLong());
    }
    long[] pools = new long[Values.readCount(in, POOL_FIGURES)];
    for (int i = 0; i < pools.length; i++) {
      pools[i] = in.readLong();
    }
    String main = Values.readText(in);
    String version = Values.readText(in);
    String gc = Values.readText(in);
    Map<String, Object> flags = new LinkedHashMap<>();
    for (int i = Values.readCount(in, Values.MAX_NAMES); i > 0; i--) {
      flags.put(
          in.readUTF(), in.readBoolean() ? (Object) (in.readLong() != 0) : (Object) in.readLong());
    }
    Layout layout =
        new Layout(
            new Jvm(
                pid, main, JvmKind.HOTSPOT.toString(), version, gc, flags, Values.readTexts(in)),
            List.of(),
            Map.of());
    for (int i = Values.readCount(in, Area.NAMES.size()); i > 0; i--) {
      layout = layout.with(ClaimFormat.read(in));
    }
    layout = new Layout(layout.jvm(), layout.claims(), Values.readTexts(in));
    return pools.length < POOL_FIGURES
        ? layout
        : layout.with(direct.claim(pools[0], pools[1])).with(mapped.claim(pools[2], pools[3]));
  }
}
