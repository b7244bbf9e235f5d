/** {@code jpages diff}: what changed between two reports. */
@NullMarked
package dev.jpages.internal.cli.command.diff;

import org.jspecify.annotations.NullMarked;
