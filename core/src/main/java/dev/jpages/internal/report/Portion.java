package dev.jpages.internal.report;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Some of an area: the heap in use, one of its parts, one buffer or one file.
 *
 * @param name set for a part
 * @param start set for a buffer
 * @param path set for a file and for a mapped buffer; paths are reported on request only
 */
public record Portion(
    @Nullable String name,
    @Nullable String start,
    @Nullable String path,
    @Nullable Long sizeBytes,
    @Override Long residentBytes,
    @Override @Nullable Long hugeBytes,
    @Override @Nullable Bounds hugeBytesBounds,
    Map<String, String> unknown)
    implements Backed {}
