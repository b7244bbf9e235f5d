/** {@code jpages serve}: Prometheus metrics for every JVM. */
@NullMarked
package dev.jpages.internal.cli.command.serve;

import org.jspecify.annotations.NullMarked;
