package dev.jpages.internal.report;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The whole process.
 *
 * @param multiplyMappedBytes what RSS counts on top of {@code residentBytes}, as further views of
 *     the same pages
 */
public record Total(
    @Override Long residentBytes,
    @Nullable Long swappedBytes,
    @Override @Nullable Long hugeBytes,
    @Override @Nullable Bounds hugeBytesBounds,
    @Nullable Long hugetlbBytes,
    @Nullable Long multiplyMappedBytes,
    Map<String, String> unknown)
    implements Backed {}
