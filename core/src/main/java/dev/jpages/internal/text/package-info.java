/** Text that comes from people or from a target, for the agent and the CLI alike. */
@NullMarked
package dev.jpages.internal.text;

import org.jspecify.annotations.NullMarked;
