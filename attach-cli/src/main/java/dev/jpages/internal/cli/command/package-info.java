/** One class for each command. */
@NullMarked
package dev.jpages.internal.cli.command;

import org.jspecify.annotations.NullMarked;
