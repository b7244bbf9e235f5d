package dev.jpages.internal.wire;

import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.linux.RangeSet;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The small values that a {@link LayoutFormat} is made of. */
final class Values {
  static final int MAX_NAMES = 64;
  static final int MAX_RANGES = 1 << 20;

  /** Where user space ends with five levels of page tables. */
  private static final long MAX_ADDRESS = 1L << 57;

  private Values() {}

  static int readCount(DataInputStream in, int limit) throws IOException {
    int count = in.readInt();
    if (count < 0 || count > limit) {
      throw new CannotMeasure("the agent sent a list of " + count + "; the limit is " + limit);
    }
    return count;
  }

  static void writeFigure(DataOutputStream out, @Nullable Long figure) throws IOException {
    out.writeLong(figure == null ? -1 : figure);
  }

  static @Nullable Long readFigure(DataInputStream in) throws IOException {
    long figure = in.readLong();
    return figure < 0 ? null : figure;
  }

  static void writeText(DataOutputStream out, @Nullable String text) throws IOException {
    out.writeUTF(text == null ? "" : text);
  }

  static @Nullable String readText(DataInputStream in) throws IOException {
    String text = in.readUTF();
    return text.isEmpty() ? null : text;
  }

  static void writeTexts(DataOutputStream out, Map<String, String> texts) throws IOException {
    out.writeInt(texts.size());
    for (Map.Entry<String, String> entry : texts.entrySet()) {
      out.writeUTF(entry.getKey());
      out.writeUTF(entry.getValue());
    }
  }

  static Map<String, String> readTexts(DataInputStream in) throws IOException {
    Map<String, String> texts = new LinkedHashMap<>();
    for (int i = readCount(in, MAX_NAMES); i > 0; i--) {
      texts.put(in.readUTF(), in.readUTF());
    }
    return texts;
  }

  static void writeRanges(DataOutputStream out, RangeSet ranges) throws IOException {
    out.writeInt(ranges.count());
    for (int i = 0; i < ranges.count(); i++) {
      out.writeLong(ranges.start(i));
      out.writeLong(ranges.end(i));
    }
  }

  static RangeSet readRanges(DataInputStream in) throws IOException {
    return readRanges(in, MAX_RANGES);
  }

  static RangeSet readRanges(DataInputStream in, int limit) throws IOException {
    RangeSet.Builder ranges = new RangeSet.Builder();
    for (int i = readCount(in, limit); i > 0; i--) {
      ranges.add(in.readLong(), Math.min(in.readLong(), MAX_ADDRESS));
    }
    return ranges.build();
  }
}
