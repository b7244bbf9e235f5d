package dev.jpages.internal.cli.shared.format;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Backed;
import dev.jpages.internal.report.Bounds;
import dev.jpages.internal.report.Jvm;
import dev.jpages.internal.report.Report;
import dev.jpages.internal.report.Share;
import dev.jpages.internal.report.Sizes;
import java.util.Arrays;
import java.util.Objects;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** The phrases that every text about a report shares. They hold a target's text as it is. */
public final class Wording {
  public static final String UNKNOWN = "unknown";

  public static final String AT_LEAST = "at least ";
  public static final String NOT_HELD = "the report does not hold it";

  private static final double NOTABLE_SHARE = 0.1;

  private Wording() {}

  /** The answer, such as "Heap: 97% on huge pages (7.7 of 7.9 GiB resident)". */
  public static String answer(Report report) {
    Area heap = report.heap();
    Share share = heap.hugeShare();
    if (share == null) {
      return Objects.equals(heap.residentBytes(), 0L)
          ? "Heap: nothing is resident"
          : "Heap: unknown";
    }
    String answer = "Heap: " + share.text() + " on huge pages (" + hugeOfResident(heap) + ")";
    Share inUse = heap.inUse() == null ? null : heap.inUse().hugeShare();
    if (inUse != null && !inUse.text().equals(share.text())) {
      answer += ", " + inUse.text() + " of the part in use";
    }
    double midSize =
        (double) requireNonNullElse(heap.midSizeBytes(), 0L) / requireNonNull(heap.residentBytes());
    if (midSize > NOTABLE_SHARE) {
      answer += "; " + new Share(midSize, midSize).text() + " on mid-size folios";
    }
    return answer;
  }

  /** Such as "7.7 of 7.9 GiB resident": a unit that both have is said once. */
  private static String hugeOfResident(Area area) {
    String resident = size(area.residentBytes());
    String huge = huge(area);
    String unit = resident.substring(resident.indexOf(' '));
    boolean needsNoUnit = huge.equals("0 B") || (area.hugeBytes() != null && huge.endsWith(unit));
    return (needsNoUnit ? huge.substring(0, huge.indexOf(' ')) : huge)
        + " of "
        + resident
        + " resident";
  }

  /** Such as "kafka.Kafka, pid 4242, JDK 17.0.15, ZGC". */
  public static String identity(Jvm jvm) {
    String runtime = jvm.version() == null ? jvm.vm() : "JDK " + jvm.version();
    StringJoiner identity = new StringJoiner(", ");
    for (String fact : Arrays.asList(jvm.main(), "pid " + jvm.pid(), runtime, jvm.gc())) {
      if (fact != null) {
        identity.add(fact);
      }
    }
    return identity.toString();
  }

  public static String size(@Nullable Long bytes) {
    return bytes == null ? UNKNOWN : Sizes.text(bytes);
  }

  /** The signed change; nothing if there is none, or if a side is not known. */
  public static String step(@Nullable Long before, @Nullable Long after) {
    if (before == null || after == null || before.equals(after)) {
      return "";
    }
    return (after > before ? "+" : "") + Sizes.text(after - before);
  }

  /** What the allocator keeps of the area, such as "at least 447 MiB". */
  public static String freed(Area area) {
    boolean isLowerBound = area.freedBytes() != null && area.lowerBound("freedBytes") != null;
    return (isLowerBound ? AT_LEAST : "") + size(area.freedBytes());
  }

  /** The huge bytes, or their bounds. */
  public static String huge(Backed backed) {
    Bounds huge = backed.huge();
    if (huge == null) {
      return UNKNOWN;
    }
    String most = Sizes.text(huge.max());
    return Sizes.text(huge.min()).equals(most) ? most : Sizes.text(huge.min()) + " to " + most;
  }

  /** The huge share, or nothing where there is none. */
  public static String share(Backed backed) {
    Share share = backed.hugeShare();
    return share == null ? "" : share.text();
  }

  /** Why a field of the area is null. */
  public static String reason(Area area, String field) {
    return area.unknown().getOrDefault(field, NOT_HELD);
  }
}
