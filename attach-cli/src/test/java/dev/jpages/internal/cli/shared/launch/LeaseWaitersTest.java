package dev.jpages.internal.cli.shared.launch;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.LongRange;
import net.jqwik.api.constraints.Size;

class LeaseWaitersTest {
  @Property(seed = "1", tries = 100)
  void findsTheWaitersOfOneLeaseAmongOtherLocks(
      @ForAll @Size(max = 5) List<@LongRange(min = 1, max = 4_194_304) Long> waiters,
      @ForAll @LongRange(min = 10) long inode) {
    StringBuilder locks = new StringBuilder();
    locks.append("1: OFDLCK ADVISORY  READ -1 00:06:7 0 EOF\n");
    locks.append("2: LEASE  BREAKING  UNLCK 41 fe:00:" + inode + " 0 EOF\n");
    locks.append("2: -> LEASE  BREAKER   WRITE 5 <none>:0 0 EOF\n");
    locks.append("3: LEASE  BREAKING  UNLCK 42 fe:00:" + inode + " 0 EOF\n");
    for (int depth = 0; depth < waiters.size(); depth++) {
      String indent = " ".repeat(depth);
      locks.append(
          "3: %s-> LEASE  BREAKER   WRITE %d <none>:0 0 EOF\n"
              .formatted(indent, waiters.get(depth)));
    }
    locks.append("4: POSIX  ADVISORY  WRITE 42 fe:00:9 0 EOF\n");
    locks.append("4: -> POSIX  ADVISORY  WRITE 6 fe:00:9 0 EOF\n");
    assertThat(LeaseWaiters.parse(locks.toString(), 42, inode)).isEqualTo(waiters);
  }

  @Property(seed = "1", tries = 100)
  void otherTextHoldsNone(@ForAll String text) {
    assertThat(LeaseWaiters.parse(text, 42, 7)).isEmpty();
  }
}
