package dev.jpages.internal.cli.shared.launch;

import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.report.Report;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * One of the JVMs that a command started, or that left reports.
 *
 * @param report its last report; null if it has none that may be judged
 * @param account when and where that report was taken, or why there is none
 */
public record SeenJvm(
    long pid, String name, JvmRole role, @Nullable Report report, String account) {
  public static final String UNNAMED = "a JVM";

  /** The last of these, or under Maven and Gradle the test JVMs. */
  public static List<SeenJvm> chosenByDefault(List<SeenJvm> all) throws CannotMeasure {
    if (all.isEmpty()) {
      throw new CannotMeasure("the command started no JVM; check the command after --");
    }
    SeenJvm last = all.get(all.size() - 1);
    if (last.role == JvmRole.PROGRAM) {
      return List.of(last);
    }
    List<SeenJvm> tests = all.stream().filter(jvm -> jvm.role == JvmRole.TEST).toList();
    if (tests.isEmpty()) {
      throw new CannotMeasure(
          "the build ran no test JVM: its tests were skipped, up to date, or not forked");
    }
    return tests;
  }

  /** Whether this is its pid, or a part of its name in any letter case. */
  public boolean matches(String text) {
    if (text.chars().allMatch(Character::isDigit)) {
      return text.equals(Long.toString(pid));
    }
    return name.toLowerCase(Locale.ROOT).contains(text.toLowerCase(Locale.ROOT));
  }

  public String label() {
    return name + ", pid " + pid;
  }
}
