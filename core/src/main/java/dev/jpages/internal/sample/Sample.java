package dev.jpages.internal.sample;

import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Total;
import java.util.List;

/**
 * How some areas are backed.
 *
 * @param cheapToWalk whether smaps or numa_maps would hold the process up for a few milliseconds at
 *     most
 */
public record Sample(List<Area> areas, Total total, List<String> evidence, boolean cheapToWalk) {}
