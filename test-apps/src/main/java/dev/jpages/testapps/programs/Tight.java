package dev.jpages.testapps.programs;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.jna.NativeLibrary;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.lang.invoke.MethodHandles;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryUsage;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.locks.LockSupport;

/**
 * A healthy JVM that has used up a resource but for a spare amount, which is the second argument.
 * It answers each line with "pong". The line "work" makes it let go, and use the JDK.
 */
public final class Tight {
  private static final int PAGE = 4096;
  private static final int BLOCK_BYTES = 16 << 10;
  private static final List<Object> KEPT = new ArrayList<>();
  private static long mappingsAt;
  private static long mappingsBytes;

  private Tight() {}

  public static void main(String[] arguments) throws IOException, ReflectiveOperationException {
    BufferedReader in = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    long amount = Long.parseLong(arguments[1]);
    switch (arguments[0]) {
      case "nothing" -> {}
      case "mappings" -> mapAllBut(amount);
      case "heap" -> fillHeapBut(amount);
      case "uncollected-heap" -> fillUncollectedHeapBut(amount);
      case "metaspace-up-to" -> defineClassesUpTo(pool("Metaspace"), amount);
      case "class-space" -> {
        MemoryPoolMXBean pool = pool("Compressed Class Space");
        defineClassesUpTo(pool, pool.getUsage().getMax() - amount);
      }
      case "code-up-to" -> compileUpTo(amount);
      default -> throw new IllegalArgumentException(arguments[0]);
    }
    System.out.println("ready");
    for (String line; (line = in.readLine()) != null; ) {
      System.out.println(line.equals("work") ? work() : "pong");
    }
  }

  private static String work() {
    try {
      KEPT.clear();
      if (mappingsBytes > 0) {
        libc("munmap", mappingsAt, mappingsBytes);
      }
      try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
        SocketChannel.open(server.getLocalSocketAddress()).close();
      }
      Files.delete(Files.writeString(Path.of(UUID.randomUUID().toString()), "text"));
      MemoryUsage heap = ManagementFactory.getMemoryMXBean().getHeapMemoryUsage();
      return heap.getCommitted() > 0 ? "pong worked" : "pong no heap";
    } catch (Throwable broken) {
      return "pong " + broken.getClass().getName();
    }
  }

  /** Each page that gets another protection than its neighbours adds two mappings. */
  private static void mapAllBut(long spare) throws IOException {
    long limit = Long.parseLong(Files.readAllLines(Path.of("/proc/sys/vm/max_map_count")).get(0));
    mappingsBytes = 2 * limit * PAGE;
    // PROT_NONE, and MAP_PRIVATE | MAP_ANONYMOUS.
    mappingsAt = libc("mmap", 0L, mappingsBytes, 0, 0x22, -1, 0L);
    long pages = (limit - Files.readAllLines(Path.of("/proc/self/maps")).size() - spare) / 2;
    for (long i = 0; i < pages; i++) {
      libc("mprotect", mappingsAt + (2 * i + 1) * PAGE, (long) PAGE, 1);
    }
  }

  private static long libc(String function, Object... arguments) {
    return NativeLibrary.getProcess().getFunction(function).invokeLong(arguments);
  }

  private static void fillHeapBut(long spare) {
    byte[][] blocks = new byte[(int) (Runtime.getRuntime().maxMemory() / BLOCK_BYTES)][];
    KEPT.add(blocks);
    int count = 0;
    try {
      for (; count < blocks.length; count++) {
        blocks[count] = new byte[BLOCK_BYTES];
        if (count == blocks.length / 2) {
          LockSupport.parkNanos(Long.getLong("halfway.millis", 0) * 1_000_000);
        }
      }
    } catch (OutOfMemoryError full) {
      for (long freed = 0; freed < spare && count > 0; freed += BLOCK_BYTES) {
        blocks[--count] = null;
      }
    }
    System.gc();
  }

  private static void fillUncollectedHeapBut(long spare) {
    // The first time takes more heap than will be left.
    work();
    Runtime runtime = Runtime.getRuntime();
    while (runtime.maxMemory() - runtime.totalMemory() + runtime.freeMemory() > spare) {
      KEPT.add(new byte[BLOCK_BYTES]);
    }
  }

  private static void defineClassesUpTo(MemoryPoolMXBean pool, long committed)
      throws IOException, IllegalAccessException {
    byte[] filler = fillerBytes();
    while (pool.getUsage().getCommitted() < committed) {
      KEPT.add(MethodHandles.lookup().defineHiddenClass(filler, false));
    }
  }

  /** Needs -Xbatch, and a code cache without segments. */
  private static void compileUpTo(long used) throws IOException, ReflectiveOperationException {
    // The first time takes more of the code cache than will be left.
    work();
    MemoryPoolMXBean pool = pool("CodeCache");
    byte[] filler = fillerBytes();
    while (pool.getUsage().getUsed() < used) {
      Class<?> copy = MethodHandles.lookup().defineHiddenClass(filler, true).lookupClass();
      Runnable hot = (Runnable) copy.getConstructor().newInstance();
      for (int i = 0; i < 500; i++) {
        hot.run();
      }
      KEPT.add(hot);
    }
  }

  private static MemoryPoolMXBean pool(String name) {
    for (MemoryPoolMXBean pool : ManagementFactory.getMemoryPoolMXBeans()) {
      if (pool.getName().equals(name)) {
        return pool;
      }
    }
    throw new IllegalArgumentException(name);
  }

  private static byte[] fillerBytes() throws IOException {
    try (InputStream in = Tight.class.getResourceAsStream("Filler.class")) {
      return Objects.requireNonNull(in).readAllBytes();
    }
  }
}
