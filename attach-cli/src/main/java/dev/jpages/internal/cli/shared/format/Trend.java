package dev.jpages.internal.cli.shared.format;

import dev.jpages.internal.report.Report;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The resident size of each row over some reports, all on one scale, so that a leak is the one line
 * that rises.
 */
public final class Trend {
  // A smaller scale would draw the usual jitter as growth.
  private static final long LEAST_SCALE_BYTES = 8 << 20;

  private final Map<String, Long> lowest = new HashMap<>();
  private long scale = LEAST_SCALE_BYTES;

  public Trend(List<AreaRow> rows, Collection<Report> reports) {
    for (AreaRow row : rows) {
      LongSummaryStatistics sizes =
          reports.stream()
              .map(report -> Growth.resident(row, report))
              .filter(Objects::nonNull)
              .mapToLong(Long::longValue)
              .summaryStatistics();
      if (sizes.getCount() > 0) {
        lowest.put(row.key(), sizes.getMin());
        scale = Math.max(scale, sizes.getMax() - sizes.getMin());
      }
    }
  }

  /** The bytes that a height of 1 stands for. */
  public long scale() {
    return scale;
  }

  /** From 0 to 1: how far the row is above its own lowest size. Null if it is unknown. */
  public @Nullable Double height(AreaRow row, Report report) {
    Long resident = Growth.resident(row, report);
    return resident == null
        ? null
        : (double) (resident - lowest.getOrDefault(row.key(), 0L)) / scale;
  }
}
