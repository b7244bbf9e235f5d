package dev.jpages.testapps.harness;

import java.util.List;

/** Who a command runs as. */
public final class Users {
  public static final int ORDINARY_UID = 65534;

  private Users() {}

  public static boolean isRoot() {
    return Proc.status(ProcessHandle.current().pid(), "Uid").split("\\s+", 2)[0].equals("0");
  }

  /**
   * The prefix that runs a command without privilege: as nobody if the tests run as root, else
   * none.
   */
  public static List<String> ordinary() {
    return isRoot() ? as(ORDINARY_UID) : List.of();
  }

  /** The prefix that runs a command as this user. The test is skipped without root. */
  public static List<String> as(int uid) {
    Needs.root();
    return List.of(
        "setpriv",
        "--reuid=" + uid,
        "--regid=" + uid,
        "--clear-groups",
        "env",
        "HOME=/nonexistent");
  }
}
