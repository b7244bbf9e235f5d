package dev.jpages.testapps.memory;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.jna.Function;
import com.sun.jna.Memory;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;

/**
 * Does what only C code can. It prints "ready", carries out each line, and answers "pong". Every
 * COUNT is of pieces of 2 MiB, all touched.
 *
 * <ul>
 *   <li>{@code memalign COUNT}: chunks that are aligned to 64 KiB.
 *   <li>{@code interleave COUNT}: as many chunks as plain mappings, in turn, which the kernel
 *       merges into one mapping.
 *   <li>{@code stacks COUNT}: threads that the JVM does not know.
 *   <li>{@code scatter COUNT}: each in 32 small chunks, of which all but the last are then freed.
 *   <li>{@code load PATH}: loads a library.
 *   <li>{@code trim}: calls malloc_trim.
 * </ul>
 */
public final class LibcCalls {
  public static final long PIECE = 2 << 20;

  private static final int CHUNKS_IN_PIECE = 32;
  private static final int READ_WRITE = 3;
  private static final int PRIVATE_ANONYMOUS = 0x22;
  private static final int ATTRIBUTES_SIZE = 128;
  private static final NativeLibrary LIBC = NativeLibrary.getInstance("c");

  private LibcCalls() {}

  public static void main(String[] arguments) throws IOException {
    System.out.println("ready");
    BufferedReader in = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    for (String line; (line = in.readLine()) != null; ) {
      String[] words = line.split(" ", 2);
      switch (words[0]) {
        case "memalign" -> repeat(words[1], () -> fill(call("memalign", 64L << 10, PIECE)));
        case "interleave" -> repeat(words[1], LibcCalls::chunkAndMapping);
        case "stacks" -> repeat(words[1], LibcCalls::threadWithDeepStack);
        case "scatter" -> scatter(Integer.parseInt(words[1]));
        case "load" -> System.load(words[1]);
        case "trim" -> call("malloc_trim", 0L);
        default -> {}
      }
      System.out.println("pong");
    }
  }

  private static void repeat(String count, Runnable action) {
    for (int i = Integer.parseInt(count); i > 0; i--) {
      action.run();
    }
  }

  private static void chunkAndMapping() {
    fill(call("malloc", PIECE));
    // Linux 6.7 and later would align a mapping of whole huge pages, and leave a gap.
    fill(call("mmap", 0L, PIECE + 4096, READ_WRITE, PRIVATE_ANONYMOUS, -1, 0L));
  }

  private static void scatter(int pieces) {
    long size = PIECE / CHUNKS_IN_PIECE;
    Pointer[] chunks = new Pointer[pieces * CHUNKS_IN_PIECE];
    for (int i = 0; i < chunks.length; i++) {
      chunks[i] = call("malloc", size);
      chunks[i].setMemory(0, size, (byte) Mallocs.FILL);
    }
    for (int i = 0; i < chunks.length; i++) {
      if ((i + 1) % CHUNKS_IN_PIECE != 0) {
        call("free", chunks[i]);
      }
    }
  }

  /** The thread sleeps near the top of its stack, and the lower half is filled for it. */
  private static void threadWithDeepStack() {
    Memory attributes = new Memory(ATTRIBUTES_SIZE);
    Memory result = new Memory(2L * Long.BYTES);
    Function pause = LIBC.getFunction("pause");
    call("pthread_attr_init", attributes);
    call("pthread_attr_setstacksize", attributes, 2 * PIECE);
    call("pthread_create", result, attributes, pause, 0L);
    call("pthread_getattr_np", result.getLong(0), attributes);
    call("pthread_attr_getstack", attributes, result, result.share(Long.BYTES));
    fill(result.getPointer(0));
  }

  private static void fill(Pointer piece) {
    piece.setMemory(0, PIECE, (byte) Mallocs.FILL);
  }

  private static Pointer call(String function, Object... arguments) {
    return LIBC.getFunction(function).invokePointer(arguments);
  }
}
