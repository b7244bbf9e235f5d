package dev.jpages.testapps.programs;

import dev.jpages.testapps.targets.Idle;
import java.io.IOException;
import java.lang.reflect.Field;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Holds 8 MiB outside the heap, in the way that its argument names. Most ways have no cleaner. */
public final class Unlisted {
  public static final int BYTES = 8 << 20;

  private static final List<Object> KEPT = new ArrayList<>();

  private Unlisted() {}

  public static void main(String[] arguments) throws IOException, ReflectiveOperationException {
    KEPT.add(
        switch (arguments[0]) {
          case "temporary" -> readIntoTheHeap();
          case "arena" -> fromAnArena();
          case "unsafe" -> fromUnsafe();
          default -> fromNetty();
        });
    Idle.serve();
  }

  /** NIO reads into a direct buffer of the same size, which the thread then keeps. */
  private static Object readIntoTheHeap() throws IOException {
    try (FileChannel zeros = FileChannel.open(Path.of("/dev/zero"))) {
      return zeros.read(ByteBuffer.allocate(BYTES));
    }
  }

  private static Object fromAnArena() throws ReflectiveOperationException {
    Class<?> arena = Class.forName("java.lang.foreign.Arena");
    return arena
        .getMethod("allocate", long.class)
        .invoke(arena.getMethod("ofShared").invoke(null), BYTES);
  }

  private static Object fromUnsafe() throws ReflectiveOperationException {
    Class<?> unsafe = Class.forName("sun.misc.Unsafe");
    Field instance = unsafe.getDeclaredField("theUnsafe");
    instance.setAccessible(true);
    return unsafe.getMethod("allocateMemory", long.class).invoke(instance.get(null), BYTES);
  }

  private static Object fromNetty() throws ReflectiveOperationException {
    KEPT.add(ByteBuffer.allocateDirect(1));
    return Class.forName("io.netty.buffer.Unpooled")
        .getMethod("directBuffer", int.class)
        .invoke(null, BYTES);
  }
}
