package dev.jpages.internal.cli.command.diff;

import dev.jpages.internal.report.Jvm;

/** Tells the flags that a JVM chose from those that somebody set. */
final class DerivedFlags {
  private static final String PREFIX = "flags.";

  private DerivedFlags() {}

  /** Whether the setting is a flag that nobody is known to have set, on either side. */
  static boolean isDerived(String setting, Jvm before, Jvm after) {
    if (!setting.startsWith(PREFIX)) {
      return false;
    }
    String flag = setting.substring(PREFIX.length());
    return isOwnChoice(flag, before) && isOwnChoice(flag, after);
  }

  private static boolean isOwnChoice(String flag, Jvm jvm) {
    if (jvm.givenFlags() != null) {
      return !jvm.givenFlags().contains(flag.replace(Jvm.REQUESTED, ""));
    }
    // An older report does not say. HotSpot turns UseLargePages on for the THP flag.
    return flag.equals("UseLargePages") && jvm.isOn(flag) == jvm.isOn("UseTransparentHugePages");
  }
}
