/** Finds a JVM and takes reports on it, through the agent or from outside. */
@NullMarked
package dev.jpages.internal.cli.shared.observe;

import org.jspecify.annotations.NullMarked;
