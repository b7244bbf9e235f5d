package dev.jpages;

import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.nio.Buffer;
import java.nio.ByteBuffer;

/** Finds a direct buffer's address by the way that this JDK allows without a flag or a warning. */
final class BufferAddress {
  private BufferAddress() {}

  /** The address of index 0. */
  static long of(ByteBuffer buffer) {
    if (!buffer.isDirect()) {
      throw new IllegalArgumentException(
          "a heap buffer has no fixed address; pass a direct or mapped one");
    }
    try {
      // The foreign memory API is final since JDK 22, and Unsafe warns since 24.
      if (Runtime.version().feature() >= 22) {
        Class<?> segment = Class.forName("java.lang.foreign.MemorySegment");
        return (long)
            segment
                .getMethod("address")
                .invoke(
                    segment
                        .getMethod("ofBuffer", Buffer.class)
                        .invoke(null, buffer.duplicate().clear()));
      }
      Class<?> type = Class.forName("sun.misc.Unsafe");
      Field instance = type.getDeclaredField("theUnsafe");
      instance.setAccessible(true);
      Object unsafe = instance.get(null);
      Object offset =
          type.getMethod("objectFieldOffset", Field.class)
              .invoke(unsafe, Buffer.class.getDeclaredField("address"));
      return (long)
          type.getMethod("getLong", Object.class, long.class).invoke(unsafe, buffer, offset);
    } catch (InvocationTargetException e) {
      throw new IllegalArgumentException("the buffer has no address: " + e.getCause(), e);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(
          "before JDK 22, a buffer's address needs --add-modules jdk.unsupported", e);
    }
  }
}
