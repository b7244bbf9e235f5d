/** Targets that bring the findings about. */
@NullMarked
package dev.jpages.testapps.findings;

import org.jspecify.annotations.NullMarked;
