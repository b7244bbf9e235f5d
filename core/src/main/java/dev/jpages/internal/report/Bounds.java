package dev.jpages.internal.report;

/** The least and the most that a byte count can be. */
public record Bounds(long min, long max) {}
