/** Programs that put a JVM into a state that a test or the benchmark reports on. */
@NullMarked
package dev.jpages.testapps.programs;

import org.jspecify.annotations.NullMarked;
