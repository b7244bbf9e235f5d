package dev.jpages.testapps.packages;

import static dev.jpages.testapps.harness.Users.ORDINARY_UID;
import static dev.jpages.testapps.packages.BareRoot.LAUNCHER;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import dev.jpages.testapps.harness.Json;
import dev.jpages.testapps.harness.JsonReport;
import dev.jpages.testapps.harness.Proc;
import dev.jpages.testapps.harness.Run;
import dev.jpages.testapps.report.HeapWitness;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The bundle on a host that has nothing else: see {@link BareRoot}. */
class BundleIT {
  /** With this, the runtime stops if it cannot use its cache. */
  private static final String INSIST_ON_CACHE = "JPAGES_JAVA_OPTIONS=-XX:AOTMode=on ";

  private static final String REPORT = " report Idle --format json";

  private static BareRoot bare;

  @BeforeAll
  static void start() {
    bare =
        BareRoot.start(
            "-Xms256m",
            "-XX:+UseG1GC",
            "-XX:+AlwaysPreTouch",
            "-XX:+UseTransparentHugePages",
            "-XX:+UnlockDiagnosticVMOptions",
            "-XX:+PrintCompressedOopsMode");
  }

  @AfterAll
  static void stop() {
    if (bare != null) {
      bare.close();
    }
  }

  /** The runtime must add nothing to the one line that says why no agent was used. */
  private static void assertRight(Run run) {
    JsonReport report = run.report();
    HeapWitness.of(bare.jvm()).assertAgreesWith(report);
    assertThat(report.text("/jvm/version")).startsWith("1.8.0");
    assertThat(run.err()).hasLineCount(1).contains("from outside", "it runs JDK 8");
    bare.jvm().assertUnharmed();
  }

  @Test
  void isUnder45Megabytes() throws IOException {
    assertThat(Files.size(Built.bundle())).isLessThan(45_000_000);
  }

  @ParameterizedTest(name = "as uid {0}")
  @ValueSource(ints = {0, ORDINARY_UID})
  void reportsOnJdk8FromItsCacheAndWritesNothing(int uid) {
    List<String> before = Proc.list(bare.jvm().pid(), "root/tmp");

    assertRight(bare.run(uid, INSIST_ON_CACHE + LAUNCHER + REPORT));
    assertThat(Proc.list(bare.jvm().pid(), "root/tmp")).isEqualTo(before);
  }

  @Test
  void ignoresTheHostsJavaAndItsOptions() {
    String host = "JAVA_HOME=%1$s PATH=%1$s/bin:/bin JAVA_TOOL_OPTIONS=-XX:+UseConcMarkSweepGC ";

    assertRight(bare.run(0, host.formatted(BareRoot.JDK_8) + LAUNCHER + REPORT));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "echo other | dd of=jpages.aot conv=notrunc",
        "truncate -s 1000000 jpages.aot",
        "rm jpages.aot"
      })
  void worksInSilenceWhenItsCacheIsRefused(String damage) {
    String copy = "/tmp/my tools";
    String script =
        "mkdir '%1$s'; cd /opt/jpages; cp -a bin lib '%1$s'; ln -s /opt/jpages/runtime '%1$s';"
            + " cd '%1$s/lib'; %2$s";
    String launcher = "'" + copy + "/bin/jpages'";
    try {
      bare.run(ORDINARY_UID, script.formatted(copy, damage)).succeeded();

      assertThat(bare.run(ORDINARY_UID, INSIST_ON_CACHE + launcher + " -V").exitCode()).isNotZero();
      assertRight(bare.run(ORDINARY_UID, launcher + REPORT));
    } finally {
      bare.run(0, "rm -rf '" + copy + "'").succeeded();
    }
  }

  /** A module that the runtime lacks would show only in the command that needs it. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "$J --help; $J list; $J host; $J probe --max 256k; $J pages Idle --area code-cache",
        "$J watch Idle --count 2 --interval 10ms; $J collapse Idle --dry-run",
        "$J check Idle --min-resident 1m --junit-xml /tmp/out; grep -q '<testcase' /tmp/out",
        "$J report Idle --format json >/tmp/out; $J report --from /tmp/out --format html",
        "$J serve --listen 127.0.0.1:0 2>/tmp/out & until grep -q /metrics /tmp/out; do kill -0 $!;"
            + " sleep 0.1; done; wget -qO- $(grep -o 'http://[^ ]*/metrics' /tmp/out) | grep"
            + " jpages_jvm_up; kill $!",
        "$J demo | grep -c '^Heap: .* on huge pages' | grep -qx 2"
      })
  void runsEveryCommand(String commands) {
    bare.run(ORDINARY_UID, "J=" + LAUNCHER + "; : >/tmp/out; " + commands).succeeded();
  }

  @Test
  void withoutGlibcItSaysWhatToTakeInstead() {
    List<String> hideGlibc =
        List.of(
            "unshare",
            "--mount",
            "sh",
            "-ec",
            "mount -t tmpfs none \"$0/lib64\"; exec \"$@\"",
            bare.root().toString());

    assertThat(bare.run(hideGlibc, 0, LAUNCHER + " list").refusal(3)).contains("glibc", "tar.gz");
  }

  @Test
  void theImagesEntryPointWorksWithTheDaemonSetsCapabilities() throws IOException {
    Path deploy = bare.root().resolve("opt/jpages/deploy");
    String dockerfile = Proc.read(deploy.resolve("Dockerfile.bundle"));
    JsonNode container =
        new YAMLMapper()
            .readTree(deploy.resolve("daemonset.yaml").toFile())
            .at("/spec/template/spec/containers/0");
    // The first three are for entering the root, which a container runtime does itself.
    StringBuilder capabilities = new StringBuilder("-all,+sys_chroot,+setuid,+setgid");
    for (JsonNode name : container.at("/securityContext/capabilities/add")) {
      capabilities.append(",+").append(name.asText().toLowerCase(Locale.ROOT));
    }
    List<String> confined =
        List.of("setpriv", "--no-new-privs", "--inh-caps=-all", "--bounding-set=" + capabilities);
    String entryPoint = Json.parse(instruction(dockerfile, "ENTRYPOINT")).get(0).asText();
    String serve = instruction(dockerfile, "ENV") + " " + entryPoint + " serve --once --timeout 2m";

    assertThat(instruction(dockerfile, "COPY")).isEqualTo(". /opt/jpages");
    assertThat(bare.run(confined, 0, serve).succeeded().out())
        .containsPattern("(?m)^jpages_jvm_up\\{.*Idle.*} 1.0$")
        .containsPattern("(?m)^jpages_area_resident_bytes\\{area=\"heap\".*} 2.68435456E8$");
  }

  private static String instruction(String dockerfile, String name) {
    return dockerfile.replaceAll("(?s).*\n" + name + " ([^\n]*).*", "$1");
  }
}
