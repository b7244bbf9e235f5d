/**
 * Whether a JVM has room for a visit of the agent, with a class for each thing that is rationed.
 */
@NullMarked
package dev.jpages.internal.room;

import org.jspecify.annotations.NullMarked;
