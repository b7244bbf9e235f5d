package dev.jpages.internal.cli.shared.launch;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Finds in {@code /proc/locks} who waits for a lease. Each waiter follows its lease:
 *
 * <pre>{@code
 * 2: LEASE  BREAKING  UNLCK 15666 fe:00:2181683 0 EOF
 * 2: -> LEASE  BREAKER   WRITE 15728 <none>:0 0 EOF
 * }</pre>
 */
final class LeaseWaiters {
  private static final Pattern LINE =
      Pattern.compile(
          "\\d+: +(?<waits>-> )?\\S+ +\\S+ +\\S+ +(?<pid>-?\\d{1,18}) \\S*:(?<inode>\\d+) .*");

  private LeaseWaiters() {}

  static List<Long> parse(String locks, long holder, long inode) {
    List<Long> waiters = new ArrayList<>();
    boolean isOurs = false;
    for (String text : locks.lines().toList()) {
      Matcher line = LINE.matcher(text);
      if (!line.matches()) {
        continue;
      }
      long pid = Long.parseLong(line.group("pid"));
      if (line.group("waits") == null) {
        isOurs = pid == holder && line.group("inode").equals(Long.toUnsignedString(inode));
      } else if (isOurs) {
        waiters.add(pid);
      }
    }
    return waiters;
  }
}
