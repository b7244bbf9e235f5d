package dev.jpages.testapps.memory;

import dev.jpages.testapps.harness.Jdk;
import dev.jpages.testapps.harness.Needs;
import dev.jpages.testapps.harness.Run;
import dev.jpages.testapps.harness.Stage;
import dev.jpages.testapps.harness.Target;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * The real services in {@code test-apps/services}, for slow tests. Maven fetches a service's
 * libraries when it is first started. It listens on the loopback interface, and {@code ask("load
 * N")} returns when its clients have done N rounds of fixed work.
 */
public enum Service {
  SPRING_BOOT("SpringBootService"),
  KAFKA("KafkaService"),
  LUCENE_WITH_NETTY("LuceneService");

  private static final Set<Service> BUILT = new HashSet<>();

  private final String main;

  Service(String main) {
    this.main = main;
  }

  /** On JDK 17 or later, after a prefix such as {@code env NAME=VALUE}; the heap is up to 1 GiB. */
  public Target start(List<String> prefix, Jdk jdk, List<String> flags) {
    build();
    Path built = Stage.CHECKOUT.resolve("test-apps/target/services").resolve(main);
    List<String> command = new ArrayList<>(prefix);
    command.addAll(List.of(jdk.tool("java"), "-Xmx1g"));
    command.addAll(flags);
    command.addAll(
        List.of("-cp", built + "/classes:" + built + "/dependency/*", "services." + main));
    return new Target(new ProcessBuilder(command).directory(Stage.directory().toFile()));
  }

  private void build() {
    Needs.program("mvn");
    synchronized (BUILT) {
      if (!BUILT.contains(this)) {
        String pom = Stage.CHECKOUT.resolve("test-apps/services/pom.xml").toString();
        Run.of(
                "mvn",
                "-q",
                "-B",
                "-f",
                pom,
                "-P" + main,
                "-Dservice=" + main,
                "compile",
                "dependency:copy-dependencies")
            .succeeded();
        BUILT.add(this);
      }
    }
  }
}
