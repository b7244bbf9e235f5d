/**
 * Names the parts of the native area, by reading the C library's bookkeeping. Nothing is locked, so
 * every link is checked, every walk has a limit, and what was cut short is a lower bound.
 */
@NullMarked
package dev.jpages.internal.malloc;

import org.jspecify.annotations.NullMarked;
