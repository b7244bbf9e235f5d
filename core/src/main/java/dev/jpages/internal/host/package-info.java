/** Reads the host's huge-page settings, pools and limits. */
@NullMarked
package dev.jpages.internal.host;

import org.jspecify.annotations.NullMarked;
