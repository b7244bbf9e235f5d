package dev.jpages.internal.cli.command.trial;

import dev.jpages.internal.cli.shared.terminal.BadInput;
import java.util.ArrayList;
import java.util.List;

/** One way to run the command. */
record Arm(String name, String flags) {
  /** The arm that the others are held against. */
  static final Arm SMALL = new Arm("small", "");

  static final Arm THP = new Arm("thp", "-XX:+UseTransparentHugePages");

  /** The two that every trial has, and those of {@code --arm}. */
  static List<Arm> all(List<String> options) {
    List<Arm> arms = new ArrayList<>(List.of(SMALL, THP));
    for (String option : options) {
      Arm arm = parse(option);
      if (arms.stream().anyMatch(other -> other.name.equalsIgnoreCase(arm.name))) {
        throw new BadInput(
            "--arm: there is an arm '" + arm.name + "' already; choose another name");
      }
      arms.add(arm);
    }
    return arms;
  }

  private static Arm parse(String option) {
    String[] parts = option.split("=", 2);
    if (parts.length < 2 || !parts[0].matches("\\w[\\w.+-]*") || !parts[1].matches("\\s*(-.*)?")) {
      throw new BadInput(
          "--arm: '" + option + "' is not NAME=FLAGS; write it like hugetlb=-XX:+UseLargePages");
    }
    return new Arm(parts[0], parts[1].strip());
  }

  Pages pages() {
    return Pages.askedBy(flags);
  }

  /** All that its JVMs are given. */
  String allFlags() {
    return (pages().counterFlags() + " " + flags).strip();
  }

  /** Its name at the start of a sentence. */
  String title() {
    return equals(THP) ? "THP" : name;
  }
}
