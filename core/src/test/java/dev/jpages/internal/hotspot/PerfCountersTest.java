package dev.jpages.internal.hotspot;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class PerfCountersTest {
  private static byte[] file(long value) {
    ByteBuffer file =
        ByteBuffer.allocate(128)
            .putInt(0xcafec0c0)
            .put((byte) 1)
            .order(ByteOrder.LITTLE_ENDIAN)
            .putInt(24, 32)
            .putInt(28, 2);
    file.putInt(32, 48)
        .putInt(36, 20)
        .putInt(48, 40)
        .put(52, "a.number".getBytes(UTF_8))
        .putLong(72, value);
    file.putInt(80, 48)
        .putInt(84, 20)
        .putInt(88, 8)
        .putInt(96, 40)
        .put(100, "a.text".getBytes(UTF_8))
        .put(120, "25.0.3".getBytes(UTF_8));
    return file.array();
  }

  @Property(seed = "1", tries = 50)
  void readsNumbersAndText(@ForAll long value) {
    PerfCounters counters = new PerfCounters(file(value));
    assertThat(counters.number("a.number")).isEqualTo(value);
    assertThat(counters.text("a.text")).isEqualTo("25.0.3");
  }

  @Property(seed = "1", tries = 500)
  void keepsTheCountersBeforeADamagedOne(
      @ForAll @IntRange(min = 80, max = 127) int at,
      @ForAll byte damage,
      @ForAll @IntRange(min = 80, max = 128) int length) {
    byte[] file = file(7);
    file[at] = damage;
    assertThat(new PerfCounters(Arrays.copyOf(file, length)).number("a.number")).isEqualTo(7);
  }
}
