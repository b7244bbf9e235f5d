package dev.jpages.internal.cli.command.probe;

import dev.jpages.internal.report.Area;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One allocation, before and after it was touched.
 *
 * @param refusal why {@code madvise} failed, if it did
 */
public record Allocation(
    long sizeBytes, String advice, @Nullable String refusal, Look before, Look after) {
  /** Its backing, and the count of every flag. */
  public record Look(Area area, Map<String, Area.FlagCount> flags) {}
}
