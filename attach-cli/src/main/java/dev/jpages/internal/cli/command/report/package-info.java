/** {@code jpages report}: one JVM, or a saved report, in any format. */
@NullMarked
package dev.jpages.internal.cli.command.report;

import org.jspecify.annotations.NullMarked;
