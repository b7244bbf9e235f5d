/** The system calls that Java cannot make, through JNA, and the waits around them. */
@NullMarked
package dev.jpages.internal.cli.shared.libc;

import org.jspecify.annotations.NullMarked;
