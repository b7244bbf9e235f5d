/** Presents reports. Renderers decide nothing, and read nothing but what they are given. */
@NullMarked
package dev.jpages.internal.cli.shared.format;

import org.jspecify.annotations.NullMarked;
