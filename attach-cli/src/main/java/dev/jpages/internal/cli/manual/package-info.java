/** Writes the man page and the shell completion during the build. Not in the runnable jar. */
@NullMarked
package dev.jpages.internal.cli.manual;

import org.jspecify.annotations.NullMarked;
