/** Reads reports back from files. */
@NullMarked
package dev.jpages.internal.cli.shared.saved;

import org.jspecify.annotations.NullMarked;
