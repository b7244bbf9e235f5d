/** A report as one HTML file that loads nothing. */
@NullMarked
package dev.jpages.internal.cli.render.html;

import org.jspecify.annotations.NullMarked;
