package dev.jpages.internal.wire;

import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.linux.RangeSet;
import dev.jpages.internal.report.Area;
import dev.jpages.internal.sample.Claim;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;

/** One claim of a {@link LayoutFormat}. */
final class ClaimFormat {
  private ClaimFormat() {}

  static void write(DataOutputStream out, Claim claim) throws IOException {
    out.writeUTF(claim.name());
    Values.writeRanges(out, claim.ranges());
    Values.writeFigure(out, claim.count());
    Values.writeFigure(out, claim.reservedBytes());
    Values.writeFigure(out, claim.committedBytes());
    Values.writeFigure(out, claim.usedBytes());
    Values.writeFigure(out, claim.heldBytes());
    Values.writeText(out, claim.allocator());
    Values.writeText(out, claim.allocatorVersion());
    out.writeBoolean(claim.freed() != null);
    if (claim.freed() != null) {
      Values.writeRanges(out, claim.freed());
    }
    out.writeBoolean(claim.parts() != null);
    if (claim.parts() != null) {
      out.writeInt(claim.parts().size());
      for (Map.Entry<String, RangeSet> part : claim.parts().entrySet()) {
        out.writeUTF(part.getKey());
        Values.writeRanges(out, part.getValue());
      }
    }
    Values.writeTexts(out, claim.lowerBounds());
    Values.writeTexts(out, claim.unknown());
  }

  static Claim read(DataInputStream in) throws IOException {
    String name = in.readUTF();
    if (!Area.NAMES.contains(name) || name.equals(Area.FILES)) {
      throw new CannotMeasure("the agent named an area that it cannot locate");
    }
    Claim.Builder claim =
        Claim.builder(name, Values.readRanges(in))
            .count(Values.readFigure(in))
            .reservedBytes(Values.readFigure(in))
            .committedBytes(Values.readFigure(in))
            .usedBytes(Values.readFigure(in))
            .heldBytes(Values.readFigure(in))
            .allocator(Values.readText(in))
            .allocatorVersion(Values.readText(in));
    if (in.readBoolean()) {
      claim.freed(Values.readRanges(in));
    }
    if (in.readBoolean()) {
      claim.parts(readParts(in));
    }
    for (Map.Entry<String, String> bound : Values.readTexts(in).entrySet()) {
      claim.lowerBound(bound.getKey(), bound.getValue());
    }
    for (Map.Entry<String, String> unknown : Values.readTexts(in).entrySet()) {
      claim.unknown(unknown.getKey(), unknown.getValue());
    }
    return claim.build();
  }

  private static Map<String, RangeSet> readParts(DataInputStream in) throws IOException {
    Map<String, RangeSet> parts = new LinkedHashMap<>();
    int rangesLeft = Values.MAX_RANGES;
    for (int i = Values.readCount(in, Values.MAX_NAMES); i > 0; i--) {
      String name = in.readUTF();
      RangeSet ranges = Values.readRanges(in, rangesLeft);
      rangesLeft -= ranges.count();
      parts.put(name, ranges);
    }
    return parts;
  }
}
