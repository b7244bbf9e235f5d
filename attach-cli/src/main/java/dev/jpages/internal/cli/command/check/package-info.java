/** {@code jpages check}: the gate for CI, its conditions and its output. */
@NullMarked
package dev.jpages.internal.cli.command.check;

import org.jspecify.annotations.NullMarked;
