package dev.jpages.internal.agent;

import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Report;
import jdk.jfr.Category;
import jdk.jfr.DataAmount;
import jdk.jfr.Description;
import jdk.jfr.Event;
import jdk.jfr.Label;
import jdk.jfr.Name;
import jdk.jfr.StackTrace;
import org.jspecify.annotations.Nullable;

/**
 * One area of one sample, for JFR. A figure that is not known is {@code Long.MIN_VALUE}, which JFR
 * shows as N/A.
 */
@Name("dev.jpages.Area")
@Label("Memory Area Pages")
@Description("Which pages back one area of the JVM")
@Category({"Java Virtual Machine", "Memory"})
@StackTrace(false)
final class AreaEvent extends Event {
  @Label("Area")
  String area = "";

  @Label("Committed")
  @DataAmount
  long committedBytes;

  @Label("Resident")
  @DataAmount
  long residentBytes;

  @Label("On Huge Pages")
  @DataAmount
  long hugeBytes;

  @Label("Swapped")
  @DataAmount
  long swappedBytes;

  static void commit(Report report) {
    for (Area sampled : report.areas()) {
      AreaEvent event = new AreaEvent();
      event.area = sampled.name();
      event.committedBytes = orAbsent(sampled.committedBytes());
      event.residentBytes = orAbsent(sampled.residentBytes());
      event.hugeBytes = orAbsent(sampled.hugeBytes());
      event.swappedBytes = orAbsent(sampled.swappedBytes());
      event.commit();
    }
  }

  private static long orAbsent(@Nullable Long bytes) {
    return bytes == null ? Long.MIN_VALUE : bytes;
  }
}
