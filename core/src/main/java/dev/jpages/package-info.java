/**
 * Tells how memory is backed, page by page, in this process or another. Linux only.
 *
 * <p>Start at {@link dev.jpages.Pages} for a range or a buffer, and at {@link dev.jpages.JvmReport}
 * for the running JVM. No JVM flag is needed. Packages below {@code dev.jpages.internal} are not
 * API.
 */
@NullMarked
package dev.jpages;

import org.jspecify.annotations.NullMarked;
