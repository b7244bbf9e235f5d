package dev.jpages.testapps.findings;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import org.junit.jupiter.api.TestTemplate;
import org.junit.jupiter.api.extension.ExtendWith;

/**
 * A case of the fix rig. The test brings a finding about, and runs once for each alternative, which
 * it takes as a {@link Cure}. It fails unless it has a {@link Patient} take that cure.
 */
@java.lang.annotation.Target(ElementType.METHOD)
@Retention(RetentionPolicy.RUNTIME)
@TestTemplate
@ExtendWith(FixTestRuns.class)
@interface FixTest {
  String finding();

  String[] alternatives();
}
