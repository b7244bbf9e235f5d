package dev.jpages.internal.cli.command;

import dev.jpages.internal.cli.input.BadInput;
import dev.jpages.internal.cli.terminal.Console;
import dev.jpages.internal.linux.FlagWord;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that choose flags, shared by {@code pages} and {@code probe}. */
final class FlagOption {
  @Option(names = "--ratios", description = "The ratio of each flag.")
  boolean ratios;

  @Option(
      names = "--flag",
      paramLabel = "NAME",
      description = "One flag's set, unset and unavailable counts, such as THP or soft-dirty.")
  @Nullable String flag;

  /** The chosen flag's proper name, or null. */
  @Nullable String name() {
    if (ratios && flag != null) {
      throw new BadInput("--ratios shows every flag and --flag one; give one of them");
    }
    try {
      return flag == null ? null : FlagWord.name(flag);
    } catch (IllegalArgumentException e) {
      throw new BadInput("--flag: " + e.getMessage());
    }
  }

  /**
   * Says on standard error why the kernel's page flags are unavailable, if they are and are wanted.
   */
  void noticeObstacle(@Nullable String obstacle) {
    String name = name();
    if (obstacle != null && (name == null || !FlagWord.PAGEMAP_NAMES.contains(name))) {
      Console.notice("page flags are unavailable: " + obstacle);
    }
  }
}
