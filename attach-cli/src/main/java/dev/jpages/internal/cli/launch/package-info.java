/** Programs that jpages itself starts, and stops again. */
@NullMarked
package dev.jpages.internal.cli.launch;

import org.jspecify.annotations.NullMarked;
