/** {@code jpages demo}: two sample JVMs and their reports. */
@NullMarked
package dev.jpages.internal.cli.command.demo;

import org.jspecify.annotations.NullMarked;
