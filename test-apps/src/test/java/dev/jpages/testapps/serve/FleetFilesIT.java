package dev.jpages.testapps.serve;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import dev.jpages.testapps.harness.Cgroup;
import dev.jpages.testapps.harness.Jdk;
import dev.jpages.testapps.harness.Jpages;
import dev.jpages.testapps.harness.Json;
import dev.jpages.testapps.harness.Needs;
import dev.jpages.testapps.harness.Proc;
import dev.jpages.testapps.harness.Run;
import dev.jpages.testapps.harness.Stage;
import dev.jpages.testapps.harness.Target;
import dev.jpages.testapps.harness.Users;
import dev.jpages.testapps.targets.Idle;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The DaemonSet and the unit, as far as they can be run without Kubernetes and systemd. */
class FleetFilesIT {
  private static final int OTHER_UID = 61_234;

  private static String file(String name) {
    return Proc.read(Stage.CHECKOUT.resolve("deploy").resolve(name));
  }

  private static String line(String file, String start) {
    return file(file)
        .lines()
        .filter(line -> line.startsWith(start))
        .findFirst()
        .orElseThrow()
        .substring(start.length());
  }

  /** For setpriv: these capabilities and no other. */
  private static String only(Stream<String> capabilities) {
    return "-all"
        + capabilities
            .map(name -> ",+" + name.replace("CAP_", "").toLowerCase(Locale.ROOT))
            .collect(Collectors.joining());
  }

  /** Another user's JVM, with pid and mount namespaces of its own. */
  private static Target containedJvm() {
    Needs.admin();
    List<String> prefix =
        new ArrayList<>(List.of("unshare", "--pid", "--fork", "--kill-child", "--mount-proc"));
    prefix.addAll(Users.ordinary());
    return Target.start(prefix, Jdk.current(), List.of(), Idle.class, "8");
  }

  @Test
  void theDaemonSetsCapabilitiesSufficeAndEachIsNeeded() throws IOException {
    JsonNode container =
        new YAMLMapper().readTree(file("daemonset.yaml")).at("/spec/template/spec/containers/0");
    List<String> capabilities = new ArrayList<>();
    container
        .at("/securityContext/capabilities/add")
        .forEach(name -> capabilities.add(name.asText()));
    try (Target jvm = containedJvm()) {
      assertThat(runImage(capabilities.stream()).measures(jvm)).isTrue();
      for (String dropped : capabilities) {
        assertThat(runImage(capabilities.stream().filter(name -> !name.equals(dropped))).up(jvm))
            .as("without %s", dropped)
            .containsExactly(0.0);
      }
    }
  }

  @Test
  void inACgroupNamespaceOfItsOwnItLabelsAJvmAsTheHostWould() {
    try (Cgroup pods = Cgroup.create("memory");
        Cgroup own = pods.child();
        Cgroup other = pods.child();
        Target jvm = jvmOnANode(other)) {
      List<String> container = new ArrayList<>(List.of("nsenter", "-t", jvm.id(), "-p", "-m"));
      container.addAll(own.prefix());
      container.addAll(List.of("unshare", "--cgroup"));
      // As in a container, the one mount that it has shows only its own group.
      container.addAll(
          Exporter.afterMounting(
              "umount -R /sys/fs/cgroup && mount -t cgroup -o memory none /sys/fs/cgroup"));
      Scrape scrape =
          new Scrape(Jpages.run(container, "serve", "--once", "--timeout", "2m").succeeded().out());
      String onTheHost = "/" + Path.of("/sys/fs/cgroup/memory").relativize(other.directory());
      assertThat(scrape.values("jpages_jvm_info", "cgroup=" + onTheHost))
          .as("%s in%n%s", onTheHost, scrape.text())
          .containsExactly(1.0);
    }
  }

  /** The node is a pid namespace, whose first process is a shell with the host's cgroup mounts. */
  private static Target jvmOnANode(Cgroup pod) {
    List<String> prefix =
        new ArrayList<>(List.of("unshare", "--pid", "--fork", "--kill-child", "--mount-proc"));
    prefix.addAll(List.of("sh", "-c", "\"$@\"; exit", "sh"));
    prefix.addAll(pod.prefix());
    return Target.start(prefix, Jdk.current(), List.of(), Idle.class, "1");
  }

  /** The image's entry point as uid 0, with a read-only root and an empty /tmp. */
  private static Scrape runImage(Stream<String> capabilities) {
    List<String> command =
        Exporter.afterMounting(
            "mount -t tmpfs -o size=16m none /tmp && mount -o remount,bind,ro /");
    command.addAll(
        List.of(
            "setpriv",
            "--no-new-privs",
            "--inh-caps=-all",
            "--bounding-set=" + only(capabilities)));
    Map<String, String> here =
        Map.of("java", Jdk.current().tool("java"), "/opt/jpages.jar", Stage.CLI_JAR.toString());
    Json.parse(line("Dockerfile", "ENTRYPOINT"))
        .forEach(word -> command.add(here.getOrDefault(word.asText(), word.asText())));
    command.addAll(List.of("serve", "--once", "--timeout", "2m"));
    return new Scrape(Run.of(command).succeeded().out());
  }

  @Test
  void theUnitsCommandWorksWithItsCapabilitiesAndWithoutRoot() {
    String capabilities =
        only(Stream.of(line("jpages.service", "AmbientCapabilities=").split(" ")));
    List<String> prefix =
        List.of(
            "setpriv",
            "--no-new-privs",
            "--reuid=" + OTHER_UID,
            "--regid=" + OTHER_UID,
            "--clear-groups",
            "--inh-caps=" + capabilities,
            "--ambient-caps=" + capabilities,
            "--bounding-set=" + capabilities,
            "env",
            "-i",
            "PATH=/usr/bin:/bin",
            "JAVA_HOME=" + Jdk.current().home());
    String[] arguments =
        line("jpages.service", "ExecStart=/usr/bin/jpages ")
            .replace("${JPAGES_LISTEN}", "127.0.0.1:0")
            .split(" ");
    try (Target jvm = containedJvm();
        Exporter exporter = new Exporter(Jpages.command(prefix, arguments))) {
      assertThat(exporter.scrapeUntil("the JVM", scrape -> !scrape.up(jvm).isEmpty()).measures(jvm))
          .as(exporter.err())
          .isTrue();
      exporter.signal("TERM");
      exporter.awaitEnd().exited(Integer.parseInt(line("jpages.service", "SuccessExitStatus=")));
    }
  }

  @Test
  void systemdAcceptsTheUnit() throws IOException {
    Needs.program("systemd-analyze");
    Path unit =
        Files.writeString(
            Stage.directory().resolve("jpages.service"),
            file("jpages.service").replace("/usr/bin/jpages", Stage.LAUNCHER.toString()));
    assertThat(Run.of("systemd-analyze", "verify", "--man=no", unit.toString()).succeeded().err())
        .doesNotContain("jpages");
  }
}
