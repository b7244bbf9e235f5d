package dev.jpages.testapps.findings;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.jpages.testapps.harness.Jdk;
import dev.jpages.testapps.harness.Jpages;
import dev.jpages.testapps.harness.Needs;
import dev.jpages.testapps.harness.Stage;
import dev.jpages.testapps.harness.Target;
import java.util.stream.Stream;

/** The machine that runs the tests, where a fix may change nothing but the JVM. */
record ThisMachine(Jdk jdk) implements Machine {
  private static final String COLLAPSE = "sudo jpages collapse ";

  @Override
  public Running start(String wrappers, String javaArguments) {
    ProcessBuilder shell =
        new ProcessBuilder("sh", "-c", "exec " + wrappers + " " + java() + " " + javaArguments);
    Target jvm = new Target(shell.directory(Stage.directory().toFile()));
    return new Running(jvm.pid(), jvm::close);
  }

  @Override
  public void paste(String command) {
    assertThat(command).as("a fix that may run here").startsWith(COLLAPSE);
    needsCollapse();
    Jpages.run(("collapse --yes " + command.substring(COLLAPSE.length())).split(" ")).succeeded();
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
