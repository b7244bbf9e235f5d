package services;

import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/** The clients of a service, which run in its own JVM and reach it over the loopback interface. */
final class Load {
  private static final int CLIENTS = 4;

  /** A fixed amount of one client's work. It throws if the service answers wrongly. */
  interface Round {
    void run() throws Exception;
  }

  private Load() {}

  /** Prints "ready". For each line "load N", every client does N rounds; then it prints "pong". */
  static void serve(Round round) throws Exception {
    ExecutorService clients = Executors.newFixedThreadPool(CLIENTS);
    System.out.println("ready");
    BufferedReader in = new BufferedReader(new InputStreamReader(System.in));
    try {
      for (String line; (line = in.readLine()) != null; ) {
        int rounds = line.startsWith("load ") ? Integer.parseInt(line.substring(5)) : 0;
        for (int i = 0; i < rounds; i++) {
          runOnce(round, clients);
        }
        System.out.println("pong");
      }
    } catch (Exception e) {
      e.printStackTrace();
      Runtime.getRuntime().halt(1);
    }
    Runtime.getRuntime().halt(0);
  }

  private static void runOnce(Round round, ExecutorService clients) throws Exception {
    List<Callable<Void>> tasks = new ArrayList<>();
    for (int i = 0; i < CLIENTS; i++) {
      tasks.add(
          () -> {
            round.run();
            return null;
          });
    }
    for (Future<Void> task : clients.invokeAll(tasks)) {
      task.get();
    }
  }
}
