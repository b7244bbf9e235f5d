package dev.jpages.internal.cli.command.demo;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * The program of the demo's JVMs: fills some of its heap and a direct buffer, and lives until its
 * input ends.
 */
public final class DemoJvm {
  private static final List<Object> KEPT = new ArrayList<>();

  private DemoJvm() {}

  public static void main(String[] arguments) throws IOException {
    for (int i = 0; i < 1024; i++) {
      KEPT.add(new byte[96 << 10]);
    }
    KEPT.add(ByteBuffer.allocateDirect(16 << 20));
    System.out.println("ready");
    System.in.transferTo(OutputStream.nullOutputStream());
  }
}
