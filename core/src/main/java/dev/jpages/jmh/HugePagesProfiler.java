package dev.jpages.jmh;

import dev.jpages.Footprint;
import dev.jpages.JvmReport;
import dev.jpages.UnavailableException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.infra.IterationParams;
import org.openjdk.jmh.profile.InternalProfiler;
import org.openjdk.jmh.results.AggregationPolicy;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.results.ScalarResult;

/**
 * Adds the heap's huge share and resident size to each result of a JMH benchmark. It samples after
 * each iteration, outside the timed part. Turn it on with {@code -prof
 * dev.jpages.jmh.HugePagesProfiler}.
 */
public final class HugePagesProfiler implements InternalProfiler {
  private static final double MIB = 1 << 20;

  /** For JMH to call. */
  public HugePagesProfiler() {}

  @Override
  public String getDescription() {
    return "The heap's share on huge pages, and its resident size";
  }

  @Override
  public void beforeIteration(BenchmarkParams benchmark, IterationParams iteration) {}

  @Override
  public Collection<ScalarResult> afterIteration(
      BenchmarkParams benchmark, IterationParams iteration, IterationResult result) {
    List<ScalarResult> rows = new ArrayList<>();
    try {
      Footprint heap = JvmReport.take().heap();
      rows.add(row("heap.resident", heap.residentBytes() / MIB, "MiB"));
      rows.add(row("heap.huge", 100 * heap.hugeShare(), "%"));
      if (heap.maxHugeBytes() > heap.minHugeBytes()) {
        rows.add(row("heap.huge.max", 100.0 * heap.maxHugeBytes() / heap.residentBytes(), "%"));
      }
    } catch (IOException | UnavailableException e) {
      // A missing row, not a zero, and the benchmark goes on.
      System.err.println("jpages: the heap was not measured: " + e.getMessage());
    }
    return rows;
  }

  private static ScalarResult row(String name, double value, String unit) {
    return new ScalarResult("jpages." + name, value, unit, AggregationPolicy.AVG);
  }
}
