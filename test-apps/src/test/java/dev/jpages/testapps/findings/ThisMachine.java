package dev.jpages.testapps.findings;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.jpages.testapps.harness.Jdk;
import dev.jpages.testapps.harness.Jpages;
import dev.jpages.testapps.harness.Needs;
import dev.jpages.testapps.harness.Run;
import dev.jpages.testapps.harness.Stage;
import dev.jpages.testapps.harness.Target;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The machine that runs the tests, where a fix may change nothing but the JVM.
 *
 * @param cgroups the test's own groups, whose files a fix may write too
 */
record ThisMachine(Jdk jdk, List<Path> cgroups) implements Machine {
  private static final String COLLAPSE = "sudo jpages collapse ";
  private static final Pattern WRITE = Pattern.compile("echo (\\w+) \\| sudo tee (\\S+)");

  ThisMachine(Jdk jdk) {
    this(jdk, List.of());
  }

  @Override
  public Running start(String wrappers, String javaArguments) {
    ProcessBuilder shell =
        new ProcessBuilder("sh", "-c", "exec " + wrappers + " " + java() + " " + javaArguments);
    Target jvm = new Target(shell.directory(Stage.directory().toFile()));
    return new Running(jvm.pid(), jvm::ask, jvm::close);
  }

  @Override
  public void paste(String commands) {
    for (String command : commands.split(" && ", -1)) {
      Matcher write = WRITE.matcher(command);
      if (write.matches()) {
        assertThat(cgroups)
            .as("a fix that may run here")
            .contains(Path.of(write.group(2)).getParent());
        Run.of("sh", "-c", command.replace("sudo ", "")).succeeded();
      } else {
        assertThat(command).as("a fix that may run here").startsWith(COLLAPSE);
        needsCollapse();
        Jpages.run(("collapse --yes " + command.substring(COLLAPSE.length())).split(" "))
            .succeeded();
      }
    }
  }

  @Override
  public JsonNode report(long pid, String... options) {
    return Jpages.run(
            Stream.concat(Stream.of("report", "" + pid, "--format", "json"), Stream.of(options))
                .toArray(String[]::new))
        .report()
        .json();
  }

  /** The wrapper that starts a command as {@link Hindered} says. */
  String hindered(String how) {
    return java() + " " + Hindered.class.getName() + " " + how;
  }

  static void needsCollapse() {
    Needs.admin();
    // Any kernel with PAGEMAP_SCAN has MADV_COLLAPSE too; the guest tests Linux 6.1.
    Needs.pagemapScan();
  }

  private String java() {
    return jdk.tool("java") + " -cp '" + Stage.CLASS_PATH + "'";
  }
}
