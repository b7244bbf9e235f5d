package dev.jpages.internal.agent;

/** What the application's heap can still take, garbage not counted as free. */
final class FreeHeap {
  private FreeHeap() {}

  static long bytes() {
    Runtime runtime = Runtime.getRuntime();
    return runtime.maxMemory() - runtime.totalMemory() + runtime.freeMemory();
  }
}
