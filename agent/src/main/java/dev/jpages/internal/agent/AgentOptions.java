package dev.jpages.internal.agent;

import dev.jpages.internal.text.Durations;
import dev.jpages.internal.text.Quantity;
import java.io.File;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The options of {@code -javaagent}.
 *
 * @param out null for no dumps
 * @param cpuShare the share of one core that dumps may take
 * @param exitSocket where {@code jpages check} waits for the JVM's exit
 */
record AgentOptions(
    @Nullable File out,
    long intervalMillis,
    int keep,
    double cpuShare,
    boolean jfr,
    @Nullable String exitSocket) {
  /** Throws IllegalArgumentException with a message for the user. */
  static AgentOptions parse(String text) {
    File out = null;
    long interval = 60_000;
    int keep = 100;
    double cpuShare = 0.01;
    boolean jfr = false;
    String exitSocket = null;
    boolean needsOut = false;
    for (String option : text.split(",", -1)) {
      int equals = option.indexOf('=');
      String name = (equals < 0 ? option : option.substring(0, equals)).strip();
      String value = equals < 0 ? "" : option.substring(equals + 1).strip();
      switch (name) {
        case "" -> require(value.isEmpty(), option, "name the option, as in out=DIR");
        case "out" -> {
          require(!value.isEmpty(), option, "name a directory");
          out = new File(value).getAbsoluteFile();
        }
        case "interval" -> interval = Durations.millis(value);
        case "keep" -> {
          Quantity count = Quantity.parse(value);
          keep =
              count == null || !count.unit().isEmpty() || count.number() % 1 != 0
                  ? 0
                  : (int) count.number();
          require(keep >= 1, option, "give a whole number of dumps, 1 or more");
        }
        case "cpu" -> {
          Quantity share = Quantity.parse(value);
          cpuShare = share == null || !share.unit().equals("%") ? 0 : share.number() / 100;
          require(
              cpuShare >= 0.0001 && cpuShare <= 1,
              option,
              "give a share of one core from 0.01% to 100%");
        }
        case "jfr" -> {
          require(List.of("", "true", "false").contains(value), option, "give true or false");
          jfr = !value.equals("false");
        }
        case "exit-socket" -> exitSocket = value;
        default -> require(false, option, "the options are out, interval, keep, cpu and jfr");
      }
      needsOut |= List.of("interval", "keep", "cpu").contains(name);
    }
    if (needsOut && out == null && !jfr) {
      throw new IllegalArgumentException("there is nowhere to dump to; add out=DIR");
    }
    return new AgentOptions(out, interval, keep, cpuShare, jfr, exitSocket);
  }

  private static void require(boolean holds, String option, String advice) {
    if (!holds) {
      throw new IllegalArgumentException("wrong option '" + option + "': " + advice);
    }
  }
}
