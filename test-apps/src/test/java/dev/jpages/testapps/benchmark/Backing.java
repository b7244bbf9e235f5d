package dev.jpages.testapps.benchmark;

import dev.jpages.testapps.harness.Jdk;
import dev.jpages.testapps.harness.Target;
import java.util.List;
import java.util.Locale;

/** The pages under a benchmark's target, which is JDK 25. */
enum Backing {
  HUGE("-XX:+UseTransparentHugePages"),
  SMALL("-XX:-UseTransparentHugePages");

  private static final int GIBIBYTES = Integer.getInteger("benchmark.heap", 8);

  private final String flag;

  Backing(String flag) {
    this.flag = flag;
  }

  /** The flags for the usual heap: G1, and all of it resident. */
  String flags() {
    return flags(GIBIBYTES);
  }

  String flags(int gibibytes) {
    return "-XX:+UseG1GC -XX:+AlwaysPreTouch -Xms%1$dg -Xmx%1$dg %2$s".formatted(gibibytes, flag);
  }

  static Target start(String flags, Class<?> main, String... arguments) {
    String quiet = " --enable-native-access=ALL-UNNAMED -XX:+EnableDynamicAgentLoading";
    return Target.start(
        List.of(), Jdk.of(25), List.of((flags + quiet).split(" ")), main, arguments);
  }

  @Override
  public String toString() {
    return GIBIBYTES + " GiB of " + name().toLowerCase(Locale.ROOT) + " pages";
  }
}
