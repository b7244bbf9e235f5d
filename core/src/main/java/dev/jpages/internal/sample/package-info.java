/** Samples how named ranges of any process are backed. Knows nothing of JVMs. */
@NullMarked
package dev.jpages.internal.sample;

import org.jspecify.annotations.NullMarked;
