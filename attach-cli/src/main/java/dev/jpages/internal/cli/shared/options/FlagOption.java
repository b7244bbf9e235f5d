package dev.jpages.internal.cli.shared.options;

import dev.jpages.internal.cli.shared.terminal.BadInput;
import dev.jpages.internal.cli.shared.terminal.Console;
import dev.jpages.internal.linux.FlagWord;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that choose flags, shared by {@code pages} and {@code probe}. */
public final class FlagOption {
  @Option(names = "--ratios", description = "The ratio of each flag.")
  public boolean ratios;

  @Option(
      names = "--flag",
      paramLabel = "NAME",
      description = "One flag's set, unset and unavailable counts, such as THP or soft-dirty.")
  @Nullable String flag;

  /** The chosen flag's proper name, or null. */
  public @Nullable String name() {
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
  public void noticeObstacle(@Nullable String obstacle) {
    String name = name();
    if (obstacle != null && (name == null || !FlagWord.PAGEMAP_NAMES.contains(name))) {
      Console.notice("page flags are unavailable: " + obstacle);
    }
  }
}
