package dev.jpages.testapps.programs;

import dev.jpages.testapps.targets.Idle;
import java.io.IOException;
import java.nio.ByteBuffer;

/**
 * Allocates, drops direct buffers and starts threads, with {@code -Dpause=MILLIS} between the
 * rounds or none. Its own threads are named "churn".
 */
public final class Churn {
  private static final Object[] RECENT = new Object[4096];

  private static final long PAUSE_MILLIS = Long.getLong("pause", 0);

  private Churn() {}

  public static void main(String[] arguments) throws IOException {
    Thread churn =
        new Thread(
            () -> {
              for (int round = 0; ; round++) {
                int slot = round * 16 % RECENT.length;
                Thread helper =
                    new Thread(
                        () -> {
                          for (int i = 0; i < 16; i += 2) {
                            RECENT[slot + i] = new byte[16 << 10];
                            RECENT[slot + i + 1] = ByteBuffer.allocateDirect(256 << (i / 2));
                          }
                        },
                        "churn");
                helper.start();
                try {
                  helper.join();
                  if (PAUSE_MILLIS > 0) {
                    Thread.sleep(PAUSE_MILLIS);
                  }
                } catch (InterruptedException e) {
                  return;
                }
              }
            },
            "churn");
    churn.setDaemon(true);
    churn.start();
    Idle.serve();
  }
}
