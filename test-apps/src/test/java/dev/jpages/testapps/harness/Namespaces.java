package dev.jpages.testapps.harness;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Prefixes that run a command in namespaces of its own. What they mount is seen by nobody else. */
public final class Namespaces {
  private Namespaces() {}

  /**
   * In a new mount namespace and any others that the options of unshare name, after this shell
   * script.
   */
  public static List<String> after(String script, String... options) {
    Needs.admin();
    List<String> prefix = new ArrayList<>(List.of("unshare", "--mount"));
    prefix.addAll(List.of(options));
    prefix.addAll(List.of("sh", "-ec", script + "; exec \"$@\"", "sh"));
    return prefix;
  }

  public static List<String> both(List<String> outer, List<String> inner) {
    return Stream.concat(outer.stream(), inner.stream()).toList();
  }
}
