/** {@code jpages collapse}: asks the kernel to make an area huge now. */
@NullMarked
package dev.jpages.internal.cli.command.collapse;

import org.jspecify.annotations.NullMarked;
