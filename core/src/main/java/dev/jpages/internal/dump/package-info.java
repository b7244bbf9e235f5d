/** Directories of dumps, as the agent and {@code watch} write them. */
@NullMarked
package dev.jpages.internal.dump;

import org.jspecify.annotations.NullMarked;
