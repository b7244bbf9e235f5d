/** Presents reports. Renderers decide nothing, and read nothing but what they are given. */
@NullMarked
package dev.jpages.internal.cli.render;

import org.jspecify.annotations.NullMarked;
