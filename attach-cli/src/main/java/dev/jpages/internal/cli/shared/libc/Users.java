package dev.jpages.internal.cli.shared.libc;

import dev.jpages.internal.linux.LinuxProcess;
import dev.jpages.internal.linux.SystemRoot;
import java.io.IOException;

/** User ids and their names. */
public final class Users {
  private Users() {}

  public static int ownUid() throws IOException {
    return LinuxProcess.self(SystemRoot.LIVE).uid();
  }

  /**
   * The name in {@code /etc/passwd}, or the number. A directory service is not asked: it may hang.
   */
  public static String name(int uid) {
    String number = Integer.toUnsignedString(uid);
    String passwd = SystemRoot.LIVE.readIfPresent("/etc/passwd");
    for (String line : passwd == null ? new String[0] : passwd.split("\n", 0)) {
      String[] fields = line.split(":", 4);
      if (fields.length == 4 && fields[2].equals(number)) {
        return fields[0];
      }
    }
    return number;
  }
}
