/** The exporter: follows the host's JVMs from outside, and answers scrapes. */
@NullMarked
package dev.jpages.internal.cli.serve;

import org.jspecify.annotations.NullMarked;
