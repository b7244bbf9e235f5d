package dev.jpages.testapps.findings;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.jna.Native;
import com.sun.jna.Pointer;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.locks.LockSupport;

/**
 * Holds known data, prints "ready", and answers each line of input with "pong intact" or "pong
 * damaged". The line "grow N" first takes N MiB more of the heap.
 *
 * <p>System properties: {@code live}, {@code direct} and {@code sparse} in MiB; {@code buffer}, the
 * KiB of each direct buffer; {@code halves}, a number of arrays that each fill just over half of 2
 * MiB; {@code threads}; {@code noHuge} to give the heap that advice; and {@code allowThp} to clear
 * an inherited {@code PR_SET_THP_DISABLE} once the data is in place.
 */
public final class Subject {
  private static final int CHUNK = 8192;
  private static final List<Object> HELD = new ArrayList<>();

  private Subject() {}

  public static void main(String[] args) throws IOException, InterruptedException {
    if (Boolean.getBoolean("noHuge")) {
      Hindered.refuseHugePagesForTheHeap();
    }
    long[][] live = new long[Integer.getInteger("live", 0) * 16][CHUNK];
    for (int i = 0; i < live.length; i++) {
      Arrays.fill(live[i], pattern(i));
    }
    HELD.add(new byte[Integer.getInteger("halves", 0)][(1 << 20) + 1]);
    holdBuffers(Integer.getInteger("direct", 0) << 10);
    holdSparse();
    startThreads();
    if (Boolean.getBoolean("allowThp")) {
      Hindered.disableThp(false);
    }
    System.out.println("ready");
    BufferedReader input = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    for (String line; (line = input.readLine()) != null; ) {
      if (line.startsWith("grow ")) {
        HELD.add(new long[Integer.parseInt(line.substring("grow ".length())) * 16][CHUNK]);
      }
      System.out.println(isIntact(live) ? "pong intact" : "pong damaged");
    }
  }

  private static void holdBuffers(int totalKib) {
    int kib = Integer.getInteger("buffer", totalKib);
    for (int held = 0; held < totalKib; held += kib) {
      HELD.add(ByteBuffer.allocateDirect(kib << 10));
    }
  }

  /** Native memory with one page touched in every 2 MiB. */
  private static void holdSparse() {
    long sparse = (long) Integer.getInteger("sparse", 0) << 20;
    Pointer holes = sparse == 0 ? null : new Pointer(Native.malloc(sparse));
    for (long offset = 0; holes != null && offset < sparse; offset += 2 << 20) {
      holes.setByte(offset, (byte) 1);
    }
  }

  private static void startThreads() throws InterruptedException {
    CountDownLatch running = new CountDownLatch(Integer.getInteger("threads", 0));
    for (long i = running.getCount(); i > 0; i--) {
      Thread thread =
          new Thread(
              () -> {
                running.countDown();
                while (true) {
                  LockSupport.park();
                }
              });
      thread.setDaemon(true);
      thread.start();
    }
    running.await();
  }

  private static boolean isIntact(long[][] live) {
    for (int i = 0; i < live.length; i++) {
      for (long word : live[i]) {
        if (word != pattern(i)) {
          return false;
        }
      }
    }
    return true;
  }

  private static long pattern(int chunk) {
    return (chunk + 1) * 0x9e3779b97f4a7c15L;
  }
}
