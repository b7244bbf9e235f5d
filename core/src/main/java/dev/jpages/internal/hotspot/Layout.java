package dev.jpages.internal.hotspot;

import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Jvm;
import dev.jpages.internal.sample.Claim;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What is where in a JVM.
 *
 * @param claims the areas that were located; where they overlap, the earlier one has the pages
 * @param missing why an area was not located, by its name
 * @param disturbed whether something changed while it was read, so that another try may do better
 */
public record Layout(Jvm jvm, List<Claim> claims, Map<String, String> missing, boolean disturbed) {
  public Layout(Jvm jvm, List<Claim> claims, Map<String, String> missing) {
    this(jvm, claims, missing, false);
  }

  public Layout asDisturbed() {
    return new Layout(jvm, claims, missing, true);
  }

  public @Nullable Claim claim(String name) {
    for (Claim claim : claims) {
      if (claim.name().equals(name)) {
        return claim;
      }
    }
    return null;
  }

  /** This layout with the claim in place of any other of its name. */
  public Layout with(Claim added) {
    List<Claim> all = new ArrayList<>();
    for (Claim claim : claims) {
      all.add(claim.name().equals(added.name()) ? added : claim);
    }
    if (claim(added.name()) == null) {
      all.add(added);
    }
    Map<String, String> stillMissing = new LinkedHashMap<>(missing);
    stillMissing.remove(added.name());
    return new Layout(jvm, all, stillMissing, disturbed);
  }

  public Layout without(String name, String reason) {
    Map<String, String> nowMissing = new LinkedHashMap<>(missing);
    nowMissing.put(name, reason);
    return new Layout(jvm, claims, nowMissing, disturbed);
  }

  Layout withoutBuffers(String reason) {
    return without(Area.DIRECT_BUFFERS, reason + "; they count as " + Area.NATIVE)
        .without(Area.MAPPED_BUFFERS, reason + "; they count as " + Area.FILES);
  }
}
