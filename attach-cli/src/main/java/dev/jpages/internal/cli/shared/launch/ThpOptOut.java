package dev.jpages.internal.cli.shared.launch;

import static java.util.Objects.requireNonNullElse;

import dev.jpages.internal.cli.shared.libc.Libc;
import dev.jpages.internal.linux.SystemRoot;
import java.util.List;
import java.util.stream.Stream;

/**
 * Turns THP off for the processes that we start until it is closed, on a host where they would get
 * it without asking. They inherit the prctl, which affects no other process.
 */
public final class ThpOptOut implements AutoCloseable {
  private static final int PR_SET_THP_DISABLE = 41;
  private static final int PR_GET_THP_DISABLE = 42;
  private static final String SETTINGS = "/sys/kernel/mm/transparent_hugepage/";
  private static final List<String> UNASKED = List.of("[always]", "[within_size]", "[force]");

  private final boolean applied;

  /** Does nothing unless it is wanted. */
  public ThpOptOut(boolean wanted) {
    applied =
        wanted
            && hostGivesThpUnasked()
            && Libc.obstacle() == null
            && prctl(PR_GET_THP_DISABLE, 0) == 0
            && prctl(PR_SET_THP_DISABLE, 1) == 0;
  }

  public boolean isApplied() {
    return applied;
  }

  private static boolean hostGivesThpUnasked() {
    Stream<String> perSize = SystemRoot.LIVE.list(SETTINGS).stream().map(name -> name + "/enabled");
    return Stream.concat(Stream.of("enabled", "shmem_enabled"), perSize)
        .map(name -> requireNonNullElse(SystemRoot.LIVE.readIfPresent(SETTINGS + name), ""))
        .anyMatch(modes -> UNASKED.stream().anyMatch(modes::contains));
  }

  private static int prctl(int option, long value) {
    return Libc.call("prctl", option, value, 0L, 0L, 0L);
  }

  @Override
  public void close() {
    if (applied) {
      prctl(PR_SET_THP_DISABLE, 0);
    }
  }
}
