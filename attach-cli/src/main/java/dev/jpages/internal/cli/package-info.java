/** The {@code jpages} command: its entry point and the list of its commands. */
@NullMarked
package dev.jpages.internal.cli;

import org.jspecify.annotations.NullMarked;
