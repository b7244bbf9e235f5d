/** Linux processes, mappings and pages, as {@code /proc} shows them. Knows nothing of JVMs. */
@NullMarked
package dev.jpages.internal.linux;

import org.jspecify.annotations.NullMarked;
