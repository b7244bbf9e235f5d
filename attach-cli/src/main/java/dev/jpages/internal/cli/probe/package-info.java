/** Finds out what this kernel gives a fresh allocation. */
@NullMarked
package dev.jpages.internal.cli.probe;

import org.jspecify.annotations.NullMarked;
