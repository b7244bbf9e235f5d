package dev.jpages.internal.report;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Some of an area: the heap in use, one of its parts, or one buffer.
 *
 * @param name set for a part
 * @param start set for a buffer
 */
public record Portion(
    @Nullable String name,
    @Nullable String start,
    @Nullable Long sizeBytes,
    @Override Long residentBytes,
    @Override @Nullable Long hugeBytes,
    @Override @Nullable Bounds hugeBytesBounds,
    Map<String, String> unknown)
    implements Backed {}
