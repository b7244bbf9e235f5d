/** Target programs that use native memory. */
@NullMarked
package dev.jpages.testapps.memory;

import org.jspecify.annotations.NullMarked;
