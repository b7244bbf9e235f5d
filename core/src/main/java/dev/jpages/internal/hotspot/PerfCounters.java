package dev.jpages.internal.hotspot;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** HotSpot's performance counters, the ones that jstat reads. */
public final class PerfCounters {
  public static final int MAX_BYTES = 2 << 20;
  private static final int MAGIC = 0xcafec0c0;

  private final Map<String, Object> values = new HashMap<>();

  /** Keeps the counters up to the first that is malformed. */
  public PerfCounters(byte[] bytes) {
    ByteBuffer data = ByteBuffer.wrap(bytes);
    if (bytes.length < 32 || data.getInt(0) != MAGIC) {
      return;
    }
    data.order(bytes[4] == 0 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    try {
      int entry = data.getInt(24);
      for (int left = data.getInt(28); left > 0 && data.getInt(entry) >= 20; left--) {
        String name = text(bytes, entry + data.getInt(entry + 4), 256);
        int length = data.getInt(entry + 8);
        int value = entry + data.getInt(entry + 16);
        values.put(
            name,
            length == 0
                ? (Object) data.getLong(value)
                : text(bytes, value, Math.min(length, 4096)));
        entry += data.getInt(entry);
      }
    } catch (IndexOutOfBoundsException cutOff) {
      return;
    }
  }

  private static String text(byte[] bytes, int start, int limit) {
    int length = 0;
    while (length < limit && bytes[start + length] != 0) {
      length++;
    }
    return new String(bytes, start, length, UTF_8);
  }

  public @Nullable String text(String name) {
    return values.get(name) instanceof String text ? text : null;
  }

  public @Nullable Long number(String name) {
    return values.get(name) instanceof Long number ? number : null;
  }
}
