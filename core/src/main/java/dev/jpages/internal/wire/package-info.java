/** What the CLI and the agent say to each other over their socket. */
@NullMarked
package dev.jpages.internal.wire;

import org.jspecify.annotations.NullMarked;
