/** {@code jpages list}: a line for each JVM. */
@NullMarked
package dev.jpages.internal.cli.command.list;

import org.jspecify.annotations.NullMarked;
