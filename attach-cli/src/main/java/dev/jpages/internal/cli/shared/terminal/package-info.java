/** Standard output, standard error and output files. */
@NullMarked
package dev.jpages.internal.cli.shared.terminal;

import org.jspecify.annotations.NullMarked;
