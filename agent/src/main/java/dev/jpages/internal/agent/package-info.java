/** The part of the agent that lives in its own class loader. It must never harm its host. */
@NullMarked
package dev.jpages.internal.agent;

import org.jspecify.annotations.NullMarked;
