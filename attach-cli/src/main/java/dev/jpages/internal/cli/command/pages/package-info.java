/** {@code jpages pages}: any range, page by page. */
@NullMarked
package dev.jpages.internal.cli.command.pages;

import org.jspecify.annotations.NullMarked;
