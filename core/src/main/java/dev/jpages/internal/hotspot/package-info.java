/** Finds what is where in a JVM, through the tables that HotSpot exports for debuggers. */
@NullMarked
package dev.jpages.internal.hotspot;

import org.jspecify.annotations.NullMarked;
