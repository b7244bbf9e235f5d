package dev.jpages.internal.cli.shared.format.metrics;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.jpages.internal.text.Printable;
import io.prometheus.metrics.expositionformats.PrometheusTextFormatWriter;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot;
import io.prometheus.metrics.model.snapshots.InfoSnapshot;
import io.prometheus.metrics.model.snapshots.Labels;
import io.prometheus.metrics.model.snapshots.MetricSnapshot;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A set of time series, in the Prometheus client's terms. */
public final class Series {
  private static final int MAX_LABEL = 256;

  // By labels, since the client refuses a whole scrape for one series that comes twice.
  private final Map<Metric, Map<Labels, Double>> values = new EnumMap<>(Metric.class);

  /** Adds nothing for an unknown value. */
  void put(Metric metric, Labels labels, @Nullable Number value) {
    if (value != null) {
      values.computeIfAbsent(metric, m -> new TreeMap<>()).put(labels, value.doubleValue());
    }
  }

  /**
   * Labels from name, value, name, value. An unknown value is left out, and a foreign one tamed.
   */
  static Labels labels(@Nullable Object... pairs) {
    Labels.Builder labels = Labels.builder();
    for (int i = 0; i < pairs.length; i += 2) {
      String value = Objects.toString(pairs[i + 1], "");
      if (!value.isEmpty()) {
        labels.label(
            String.valueOf(pairs[i]),
            Printable.of(value.substring(0, Math.min(value.length(), MAX_LABEL))));
      }
    }
    return labels.build();
  }

  public MetricSnapshots snapshots() {
    MetricSnapshots.Builder all = MetricSnapshots.builder();
    values.forEach(
        (metric, points) ->
            all.metricSnapshot(
                metric.toString().endsWith("_info")
                    ? info(metric, points.keySet())
                    : gauge(metric, points)));
    return all.build();
  }

  /** In the text format, with no time stamps: the node exporter refuses a file that has them. */
  public String text() {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try {
      PrometheusTextFormatWriter.create().write(out, snapshots());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return out.toString(UTF_8);
  }

  private static MetricSnapshot gauge(Metric metric, Map<Labels, Double> points) {
    GaugeSnapshot.Builder gauge =
        GaugeSnapshot.builder().name(metric.toString()).help(metric.help());
    points.forEach(
        (labels, value) ->
            gauge.dataPoint(new GaugeSnapshot.GaugeDataPointSnapshot(value, labels, null)));
    return gauge.build();
  }

  private static MetricSnapshot info(Metric metric, Set<Labels> points) {
    // The client adds the suffix.
    InfoSnapshot.Builder info =
        InfoSnapshot.builder().name(metric.toString().replace("_info", "")).help(metric.help());
    points.forEach(labels -> info.dataPoint(new InfoSnapshot.InfoDataPointSnapshot(labels)));
    return info.build();
  }
}
