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

  /** Feature releases; 0 is the JDK that runs the tests. */
  int[] jdk() default 0;

  Class<?> main() default Idle.class;

  String[] args() default "32";
}
