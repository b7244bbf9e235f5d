/** The conditions of {@code check}, and their verdicts. What was not measured never passes. */
@NullMarked
package dev.jpages.internal.cli.gate;

import org.jspecify.annotations.NullMarked;
