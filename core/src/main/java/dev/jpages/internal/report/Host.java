package dev.jpages.internal.report;

import java.util.Map;

/** The host's huge-page settings. */
public record Host(String kernel, long pageSize, long pmdSize, Map<String, String> unknown) {}
