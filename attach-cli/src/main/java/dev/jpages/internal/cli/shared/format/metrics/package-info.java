/** Reports as Prometheus metrics. */
@NullMarked
package dev.jpages.internal.cli.shared.format.metrics;

import org.jspecify.annotations.NullMarked;
