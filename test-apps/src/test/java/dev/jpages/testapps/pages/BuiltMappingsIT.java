package dev.jpages.testapps.pages;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.jpages.testapps.harness.Jpages;
import dev.jpages.testapps.harness.Needs;
import dev.jpages.testapps.harness.Users;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** On mappings that the test built, the library and {@code pages} count exactly what was built. */
class BuiltMappingsIT {
  @TestFactory
  Stream<DynamicTest> asRoot() {
    Needs.admin();
    return cases(List.of(), true);
  }

  @TestFactory
  Stream<DynamicTest> asAnOrdinaryUser() {
    return cases(Users.ordinary(), false);
  }

  private static Stream<DynamicTest> cases(List<String> user, boolean seesFrames) {
    Needs.thpMode("madvise", "always");
    Builder builder = Builder.onHost(user);
    PageCase.Site site =
        new PageCase.Site(
            builder,
            seesFrames,
            range -> Jpages.run(user, "pages", builder.pid, range, "--format", "json").json(),
            null);
    String[] version = System.getProperty("os.version").split("\\D+", 3);
    boolean showsGuards = Integer.parseInt(version[0]) * 100 + Integer.parseInt(version[1]) >= 615;
    DynamicTest skipped =
        DynamicTest.dynamicTest(
            "a guard region", () -> assumeTrue(showsGuards, "needs Linux 6.15"));
    return Stream.concat(
            PageCase.all(site, "any-kernel"),
            showsGuards ? PageCase.all(site, "linux-6.15") : Stream.of(skipped))
        .onClose(builder::close);
  }
}
