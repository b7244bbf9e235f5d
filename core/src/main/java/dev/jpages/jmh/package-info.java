/** A profiler for JMH. Nothing else in jpages needs JMH. */
@NullMarked
package dev.jpages.jmh;

import org.jspecify.annotations.NullMarked;
