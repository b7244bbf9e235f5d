/** Standard output, standard error and output files. */
@NullMarked
package dev.jpages.internal.cli.terminal;

import org.jspecify.annotations.NullMarked;
