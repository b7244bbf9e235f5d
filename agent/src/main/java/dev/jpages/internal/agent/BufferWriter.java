package dev.jpages.internal.agent;

import dev.jpages.internal.wire.BufferFormat;
import java.io.DataOutputStream;
import java.io.IOException;

/** Sends the buffers to the command as they are found. */
final class BufferWriter implements BufferFinder.Sink {
  private final DataOutputStream out;
  private int count;

  private BufferWriter(DataOutputStream out) {
    this.out = out;
  }

  static void writeAll(DataOutputStream out) throws IOException {
    BufferFormat.writeEnd(out, BufferFinder.findAll(new BufferWriter(out)));
  }

  @Override
  public void accept(boolean mapped, long address, long size) throws IOException {
    if (count++ < BufferFormat.MAX_BUFFERS) {
      BufferFormat.writeBuffer(out, mapped, address, size);
    }
  }
}
