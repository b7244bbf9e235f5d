/** Joins the steps: locate, sample, explain. Nothing under {@code internal} is API. */
@NullMarked
package dev.jpages.internal;

import org.jspecify.annotations.NullMarked;
