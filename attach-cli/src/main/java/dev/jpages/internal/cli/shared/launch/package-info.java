/** Programs that jpages itself starts, and stops again. */
@NullMarked
package dev.jpages.internal.cli.shared.launch;

import org.jspecify.annotations.NullMarked;
