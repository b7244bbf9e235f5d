/**
 * Gets the agent into a JVM and talks to it. Nothing of the target is trusted: the caller may be
 * root.
 */
@NullMarked
package dev.jpages.internal.cli.shared.attach;

import org.jspecify.annotations.NullMarked;
