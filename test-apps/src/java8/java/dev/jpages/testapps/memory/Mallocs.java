package dev.jpages.testapps.memory;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/**
 * Uses malloc as a native library would. It carries out each argument, prints "ready", and then
 * carries out each line of its input and answers "pong". It runs on JDK 8 too.
 *
 * <ul>
 *   <li>{@code hold THREADS MIB PIECE KEEP}: each thread fills MIB MiB in pieces of PIECE bytes,
 *       and then frees all but one of every KEEP; all, if KEEP is 0.
 *   <li>{@code retain}: {@code hold 8 60 60000 16}, which leaves malloc with 420 MiB to trim.
 *   <li>{@code turns THREADS MIB PIECE KEEP}: as {@code hold}, but one thread after the other.
 *   <li>{@code churn THREADS SLOTS PIECE}: each thread keeps replacing its SLOTS pieces with others
 *       of up to PIECE bytes.
 * </ul>
 */
public final class Mallocs {
  /** Fills every piece, so that a test can look for it in a report. */
  public static final char FILL = 'Z';

  private static final Object UNSAFE = unsafe();
  private static final Method ALLOCATE = method("allocateMemory", long.class);
  private static final Method FREE = method("freeMemory", long.class);
  private static final Method SET = method("setMemory", long.class, long.class, byte.class);

  private Mallocs() {}

  public static void main(String[] arguments) throws Exception {
    for (String argument : arguments) {
      carryOut(argument);
    }
    System.out.println("ready");
    BufferedReader in = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    for (String line; (line = in.readLine()) != null; ) {
      carryOut(line);
      System.out.println("pong");
    }
    System.exit(0);
  }

  private static void carryOut(String command) throws Exception {
    String[] words = command.split(" ", -1);
    int[] numbers = new int[words.length - 1];
    for (int i = 0; i < numbers.length; i++) {
      numbers[i] = Integer.parseInt(words[i + 1]);
    }
    if (words[0].equals("retain")) {
      carryOut("hold 8 60 60000 16");
    } else if (words[0].equals("hold")) {
      hold(numbers[0], (int) (((long) numbers[1] << 20) / numbers[2]), numbers[2], numbers[3]);
    } else if (words[0].equals("turns")) {
      for (int i = 0; i < numbers[0]; i++) {
        carryOut("hold 1 " + numbers[1] + " " + numbers[2] + " " + numbers[3]);
      }
    } else if (words[0].equals("churn")) {
      ExecutorService pool = Executors.newCachedThreadPool();
      for (int i = 0; i < numbers[0]; i++) {
        Random random = new Random(i);
        Future<?> unused = pool.submit(() -> churn(random, numbers[1], numbers[2]));
      }
    }
  }

  private static void hold(int threads, int count, int size, int keepOneOf) throws Exception {
    // Threads may share an arena, where one would reuse what another has freed.
    CyclicBarrier allFilled = new CyclicBarrier(threads);
    List<Callable<Void>> tasks = new ArrayList<>();
    for (int thread = 0; thread < threads; thread++) {
      tasks.add(
          () -> {
            long[] pieces = new long[count];
            for (int i = 0; i < count; i++) {
              pieces[i] = filled(size);
            }
            allFilled.await();
            // Keeping the last piece stops malloc from shrinking the heap by itself.
            for (int i = 0; i < count; i++) {
              if (keepOneOf == 0 || (count - 1 - i) % keepOneOf != 0) {
                FREE.invoke(UNSAFE, pieces[i]);
              }
            }
            return null;
          });
    }
    for (Future<Void> task : Executors.newFixedThreadPool(threads).invokeAll(tasks)) {
      task.get();
    }
  }

  private static Void churn(Random random, int slots, int maxSize) throws Exception {
    long[] pieces = new long[slots];
    while (true) {
      int slot = random.nextInt(slots);
      FREE.invoke(UNSAFE, pieces[slot]);
      pieces[slot] = filled(1 + random.nextInt(maxSize));
    }
  }

  private static long filled(long size) throws ReflectiveOperationException {
    long address = (Long) ALLOCATE.invoke(UNSAFE, size);
    SET.invoke(UNSAFE, address, size, (byte) FILL);
    return address;
  }

  private static Object unsafe() {
    try {
      Field field = Class.forName("sun.misc.Unsafe").getDeclaredField("theUnsafe");
      field.setAccessible(true);
      return field.get(null);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }

  private static Method method(String name, Class<?>... parameters) {
    try {
      return UNSAFE.getClass().getMethod(name, parameters);
    } catch (NoSuchMethodException e) {
      throw new IllegalStateException(e);
    }
  }
}
