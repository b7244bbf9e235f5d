/** A target that builds mappings to order. */
@NullMarked
package dev.jpages.testapps.mappings;

import org.jspecify.annotations.NullMarked;
