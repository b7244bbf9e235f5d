/** Options and values that several commands take. */
@NullMarked
package dev.jpages.internal.cli.shared.options;

import org.jspecify.annotations.NullMarked;
