package dev.jpages.testapps.harness;

import dev.jpages.testapps.targets.Idle;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import org.junit.jupiter.api.TestTemplate;
import org.junit.jupiter.api.extension.ExtendWith;

/**
 * Runs a test against a real JVM, which it takes as a {@link Target} parameter: once for each JDK
 * and each variant.
 */
@java.lang.annotation.Target(ElementType.METHOD)
@Retention(RetentionPolicy.RUNTIME)
@TestTemplate
@ExtendWith(JvmTestRuns.class)
public @interface JvmTest {
  String[] flags() default {};

  /** Further flags, with spaces between them; one run for each entry. */
  String[] variants() default "";

  /** The oldest feature release. A JDK too old for the class file of {@link #main} is left out. */
  int from() default 0;

  /** The newest feature release. */
  int to() default Integer.MAX_VALUE;

  /** Just these feature releases, in place of a range. */
  int[] jdk() default {};

  /** The JDK does not matter to this test, so it runs only on the one that runs the tests. */
  boolean once() default false;

  Class<?> main() default Idle.class;

  String[] args() default "32";
}
