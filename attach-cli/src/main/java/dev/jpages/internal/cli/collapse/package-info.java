/** Moves a running process's memory onto huge pages: the only code that changes a target. */
@NullMarked
package dev.jpages.internal.cli.collapse;

import org.jspecify.annotations.NullMarked;
