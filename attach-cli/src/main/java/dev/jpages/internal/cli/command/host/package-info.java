/** {@code jpages host}: the settings and pools of this machine. */
@NullMarked
package dev.jpages.internal.cli.command.host;

import org.jspecify.annotations.NullMarked;
