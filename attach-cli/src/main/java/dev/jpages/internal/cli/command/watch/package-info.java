/** {@code jpages watch}: one JVM over time. */
@NullMarked
package dev.jpages.internal.cli.command.watch;

import org.jspecify.annotations.NullMarked;
