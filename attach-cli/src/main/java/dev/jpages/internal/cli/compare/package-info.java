/** What changed between two reports. */
@NullMarked
package dev.jpages.internal.cli.compare;

import org.jspecify.annotations.NullMarked;
