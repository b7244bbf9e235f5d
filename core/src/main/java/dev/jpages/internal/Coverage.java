package dev.jpages.internal;

import dev.jpages.internal.hotspot.Layout;
import dev.jpages.internal.linux.Mapping;
import dev.jpages.internal.linux.RangeSet;
import dev.jpages.internal.linux.Snapshot;
import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Sizes;
import dev.jpages.internal.sample.Claim;
import java.util.ArrayList;
import java.util.List;

/** Turns a layout into claims that cover the whole address space. */
public final class Coverage {
  /** A busy JVM always has a buffer that its pool counts and its list does not have yet. */
  private static final double NEGLIGIBLE_SHARE = 0.01;

  private static final List<String> FIGURES_OF_BUFFERS =
      List.of("count", "reservedBytes", "committedBytes", "residentBytes");

  private Coverage() {}

  /** The located areas, then the two that share the rest of the mappings. */
  public static List<Claim> of(Layout layout, Snapshot snapshot) {
    List<Claim> claims = new ArrayList<>();
    for (Claim claim : layout.claims()) {
      switch (claim.name()) {
        case Area.DIRECT_BUFFERS -> claims.add(boundedIfIncomplete(claim));
        case Area.MAPPED_BUFFERS ->
            claims.add(boundedIfIncomplete(MappedSegments.addTo(claim, layout, snapshot)));
        case Area.NATIVE -> {}
        default -> claims.add(claim);
      }
    }
    claims.add(Claim.of(Area.FILES, RangeSet.of(snapshot.mappings(), Mapping::isFile)));
    Claim rest = layout.claim(Area.NATIVE);
    claims.add(
        rest == null
            ? Claim.of(Area.NATIVE, snapshot.mapped())
            : rest.toBuilder().ranges(snapshot.mapped()).build());
    return claims;
  }

  /** The figures are lower bounds if the JVM's pool counts more than was located. */
  private static Claim boundedIfIncomplete(Claim buffers) {
    Area.Unplaced unplaced = buffers.unplaced();
    if (unplaced == null || unplaced.bytes() <= buffers.ranges().bytes() * NEGLIGIBLE_SHARE) {
      return buffers;
    }
    Claim.Builder bounded = buffers.toBuilder();
    for (String field : FIGURES_OF_BUFFERS) {
      if (!buffers.lowerBounds().containsKey(field)) {
        bounded.lowerBound(
            field,
            "the JVM counts another "
                + Sizes.text(unplaced.bytes())
                + " that could not be located");
      }
    }
    return bounded.build();
  }
}
