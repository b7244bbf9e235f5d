/** {@code jpages probe}: what the kernel gives a fresh allocation. */
@NullMarked
package dev.jpages.internal.cli.command.probe;

import org.jspecify.annotations.NullMarked;
