package dev.jpages.testapps.harness;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Prerequisites. A test that lacks one is skipped, with the reason. */
public final class Needs {
  private Needs() {}

  public static void root() {
    assumeTrue(Users.isRoot(), "needs root");
  }

  /** Root with CAP_SYS_ADMIN: namespaces, mounts and page flags. */
  public static void admin() {
    root();
    assumeTrue(
        (Long.parseUnsignedLong(Proc.status(ProcessHandle.current().pid(), "CapEff"), 16)
                    & (1 << 21))
                != 0
            && Files.isReadable(Path.of("/proc/kpageflags")),
        "needs CAP_SYS_ADMIN");
  }

  /** The host's THP mode must be one of these. */
  public static void thpMode(String... modes) {
    assumeTrue(
        List.of(modes).contains(mode("enabled")),
        "needs THP in mode " + String.join(" or ", modes));
  }

  /**
   * The chosen word of a THP setting, such as "enabled" or "shmem_enabled"; "never" without THP.
   */
  public static String mode(String setting) {
    Path file = Path.of("/sys/kernel/mm/transparent_hugepage", setting);
    return Files.exists(file) ? Proc.read(file).replaceAll("(?s).*\\[(.*)\\].*", "$1") : "never";
  }

  public static void pagemapScan() {
    String[] version = System.getProperty("os.version").split("\\D+", 3);
    assumeTrue(
        Integer.parseInt(version[0]) * 100 + Integer.parseInt(version[1]) >= 607,
        "needs Linux 6.7");
  }

  /** Without root, reading a JVM from outside needs Yama to be off. */
  public static void outsideAccess() {
    Path yama = Path.of("/proc/sys/kernel/yama/ptrace_scope");
    assumeTrue(
        Users.isRoot() || !Files.exists(yama) || Proc.read(yama).startsWith("0"),
        "needs root, or kernel.yama.ptrace_scope=0");
  }

  /** A program on the PATH. CI installs each one, so there its lack is a failure. */
  public static void program(String name) {
    boolean found = Run.of("sh", "-c", "command -v \"$0\"", name).exitCode() == 0;
    installed(found, "needs " + name);
  }

  /** Something that {@code .ci/run} installs: its lack skips the test, and in CI fails it. */
  public static void installed(boolean found, String reason) {
    assertThat(found || System.getenv("CI") == null).as(reason).isTrue();
    assumeTrue(found, reason);
  }
}
