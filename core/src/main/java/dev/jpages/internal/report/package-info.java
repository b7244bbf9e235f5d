/**
 * The report: these records are the one definition of the JSON format. A null component is written
 * as null where the record's {@code unknown} map gives a reason for it, and is left out otherwise.
 */
@NullMarked
package dev.jpages.internal.report;

import org.jspecify.annotations.NullMarked;
