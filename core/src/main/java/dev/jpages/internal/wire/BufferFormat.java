package dev.jpages.internal.wire;

import dev.jpages.internal.hotspot.Buffers;
import dev.jpages.internal.hotspot.Layout;
import dev.jpages.internal.report.Area;
import dev.jpages.internal.sample.Claim;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A JVM's buffers on the wire. They stream, so that no number of them takes the target's heap. */
public final class BufferFormat {
  public static final int MAX_BUFFERS = 4_000_000;

  private static final int END = 0;
  private static final int DIRECT = 1;
  private static final int MAPPED = 2;

  /** What the JDK's two pools count. */
  public record Pools(long directCount, long directBytes, long mappedCount, long mappedBytes) {}

  private BufferFormat() {}

  public static void writeBuffer(DataOutputStream out, boolean mapped, long address, long size)
      throws IOException {
    out.writeByte(mapped ? MAPPED : DIRECT);
    out.writeLong(address);
    out.writeLong(size);
  }

  /** Ends the list. The pools are null if this JDK keeps its buffers in an unknown way. */
  public static void writeEnd(DataOutputStream out, @Nullable Pools pools) throws IOException {
    out.writeByte(END);
    out.writeBoolean(pools != null);
    if (pools != null) {
      out.writeLong(pools.directCount());
      out.writeLong(pools.directBytes());
      out.writeLong(pools.mappedCount());
      out.writeLong(pools.mappedBytes());
    }
  }

  /** The claims on the direct and the mapped buffers; none if the agent could not find them. */
  public static List<Claim> read(DataInputStream in) throws IOException {
    Buffers direct = new Buffers(Area.DIRECT_BUFFERS, MAX_BUFFERS);
    Buffers mapped = new Buffers(Area.MAPPED_BUFFERS, MAX_BUFFERS);
    for (int kind = in.readByte(); kind != END; kind = in.readByte()) {
      (kind == MAPPED ? mapped : direct).add(in.readLong(), in.readLong());
    }
    if (!in.readBoolean()) {
      return List.of();
    }
    return claims(
        direct, mapped, new Pools(in.readLong(), in.readLong(), in.readLong(), in.readLong()));
  }

  /** The claims on the buffers that were found; none without the pools. */
  public static List<Claim> claims(Buffers direct, Buffers mapped, @Nullable Pools pools) {
    return pools == null
        ? List.of()
        : List.of(
            direct.claim(pools.directCount(), pools.directBytes()),
            mapped.claim(pools.mappedCount(), pools.mappedBytes()));
  }

  /** The layout with the agent's claims on the buffers. */
  public static Layout into(Layout layout, List<Claim> buffers) {
    if (buffers.isEmpty()) {
      String reason = "this JDK keeps its buffers in a list that jpages does not know";
      return layout.without(Area.DIRECT_BUFFERS, reason).without(Area.MAPPED_BUFFERS, reason);
    }
    return layout.with(buffers.get(0)).with(buffers.get(1));
  }
}
