/** Reports as Prometheus metrics. */
@NullMarked
package dev.jpages.internal.cli.render.metrics;

import org.jspecify.annotations.NullMarked;
