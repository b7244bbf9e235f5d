/** {@code jpages trial}: runs a command with small and with huge pages, and compares the runs. */
@NullMarked
package dev.jpages.internal.cli.command.trial;

import org.jspecify.annotations.NullMarked;
