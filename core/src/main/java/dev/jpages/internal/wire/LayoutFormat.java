package dev.jpages.internal.wire;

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

/** A layout on the wire. Every count has a limit, because the reader may be root. */
public final class LayoutFormat {
  public static final int VERSION = 2;

  private LayoutFormat() {}

  public static void write(DataOutputStream out, Layout layout) throws IOException {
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
    return new Layout(layout.jvm(), layout.claims(), Values.readTexts(in));
  }
}
