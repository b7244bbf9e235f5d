/** A report as one HTML file that loads nothing. */
@NullMarked
package dev.jpages.internal.cli.shared.format.html;

import org.jspecify.annotations.NullMarked;
