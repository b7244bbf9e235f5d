/** What people type and save. */
@NullMarked
package dev.jpages.internal.cli.input;

import org.jspecify.annotations.NullMarked;
