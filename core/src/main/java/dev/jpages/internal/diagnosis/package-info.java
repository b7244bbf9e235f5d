/** Explains a report. Rules read the report and nothing else, so they work on a saved one too. */
@NullMarked
package dev.jpages.internal.diagnosis;

import org.jspecify.annotations.NullMarked;
