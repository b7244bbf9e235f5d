package dev.jpages.internal.cli.shared.saved;

import dev.jpages.internal.report.Report;
import java.util.function.Supplier;

/**
 * A report that has been found and not yet parsed, since there may be too many to parse.
 *
 * @param pid as its file's name or its text gives it; empty if they do not
 * @param parser throws {@link BadInput} with a reason that reads on from the origin
 */
record Unread(String origin, String pid, Supplier<Report> parser) {}
