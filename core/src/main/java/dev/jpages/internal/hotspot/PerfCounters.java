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
  private static final int MAX_NAME = 256;
  private static final int MAX_TEXT = 4096;

  // Offsets in PerfDataPrologue, and in each PerfDataEntry after its length.
  private static final int PROLOGUE_SIZE = 32;
  private static final int BYTE_ORDER = 4;
  private static final int FIRST_ENTRY = 24;
  private static final int ENTRY_COUNT = 28;
  private static final int ENTRY_SIZE = 20;
  private static final int NAME = 4;
  private static final int VECTOR_LENGTH = 8;
  private static final int DATA = 16;

  private final Map<String, Object> values = new HashMap<>();

  /** Keeps the counters up to the first that is malformed. */
  public PerfCounters(byte[] bytes) {
    ByteBuffer data = ByteBuffer.wrap(bytes);
    if (bytes.length < PROLOGUE_SIZE || data.getInt(0) != MAGIC) {
      return;
    }
    data.order(bytes[BYTE_ORDER] == 0 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    try {
      int entry = data.getInt(FIRST_ENTRY);
      for (int left = data.getInt(ENTRY_COUNT);
          left > 0 && data.getInt(entry) >= ENTRY_SIZE;
          left--) {
        String name = text(bytes, entry + data.getInt(entry + NAME), MAX_NAME);
        int length = data.getInt(entry + VECTOR_LENGTH);
        int value = entry + data.getInt(entry + DATA);
        values.put(
            name,
            length == 0
                ? (Object) data.getLong(value)
                : text(bytes, value, Math.min(length, MAX_TEXT)));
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
