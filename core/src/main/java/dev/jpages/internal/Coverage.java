package dev.jpages.internal;

import dev.jpages.internal.hotspot.Layout;
import dev.jpages.internal.linux.Mapping;
import dev.jpages.internal.linux.RangeSet;
import dev.jpages.internal.linux.Snapshot;
import dev.jpages.internal.report.Area;
import dev.jpages.internal.sample.Claim;
import java.util.ArrayList;
import java.util.List;

/** Turns a layout into claims that cover the whole address space. */
public final class Coverage {
  private Coverage() {}

  /** The located areas, then the two that share the rest of the mappings. */
  public static List<Claim> of(Layout layout, Snapshot snapshot) {
    List<Claim> claims = new ArrayList<>();
    for (Claim claim : layout.claims()) {
      if (claim.name().equals(Area.MAPPED_BUFFERS)) {
        claims.add(MappedSegments.addTo(claim, layout, snapshot));
      } else if (!claim.name().equals(Area.NATIVE)) {
        claims.add(claim);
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
}
