package dev.jpages.testapps.benchmark;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.DoubleSupplier;

/** Rows of Markdown, each the ratio of two figures. All the figures of a table take turns. */
final class Table {
  static final String HEAD =
      "| Measure | jpages | Against | Ratio | Target | |\n|---|---|---|---|---|---|";
  static final double NO_TARGET = Double.POSITIVE_INFINITY;

  /** Something to measure, and what a row calls it. */
  record Figure(String name, DoubleSupplier measure) {}

  private record Row(Figure ours, Figure theirs, double target) {}

  private final String subject;
  private final String unit;
  private final List<Row> rows = new ArrayList<>();

  Table(Object subject, String unit) {
    this.subject = subject.toString();
    this.unit = unit;
  }

  /** The target is the greatest ratio that meets it. */
  void add(Figure ours, Figure theirs, double target) {
    rows.add(new Row(ours, theirs, target));
  }

  void measureAndPrint(int rounds) {
    Map<Figure, List<Double>> taken = new LinkedHashMap<>();
    for (Row row : rows) {
      taken.put(row.theirs(), new ArrayList<>());
      taken.put(row.ours(), new ArrayList<>());
    }
    for (int round = 0; round < Timing.rounds(rounds); round++) {
      taken.forEach((figure, values) -> values.add(figure.measure().getAsDouble()));
    }
    for (Row row : rows) {
      print(row, Timing.median(taken.get(row.ours())), Timing.median(taken.get(row.theirs())));
    }
  }

  private void print(Row row, double ours, double theirs) {
    String outcome = ours / theirs <= row.target() ? "met" : "missed";
    System.out.printf(
        Locale.ROOT,
        "| %s; %s | %.1f %s | %.1f %4$s, %s | %.2f | %s |%n",
        row.ours().name(),
        subject,
        ours,
        unit,
        theirs,
        row.theirs().name(),
        ours / theirs,
        row.target() == NO_TARGET ? "|" : row.target() + " | " + outcome);
  }
}
