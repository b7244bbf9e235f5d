package dev.jpages.internal.cli.command.serve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jpages.internal.cli.shared.terminal.BadInput;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ListenAddressTest {
  @Property(tries = 100, seed = "1")
  void aBarePortIsOnLoopback(@ForAll @IntRange(max = 65_535) int port) {
    assertThat(ListenAddress.parse("" + port)).hasToString("/127.0.0.1:" + port);
    assertThat(ListenAddress.parse("[::1]:" + port)).hasToString("/[0:0:0:0:0:0:0:1]:" + port);
    assertThat(ListenAddress.parse(":" + port).getAddress().isAnyLocalAddress()).isTrue();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        ":",
        "localhost",
        "127.0.0.1:",
        "127.0.0.1:65536",
        "127.0.0.1:-1",
        "::1:80",
        "[::1:80",
        "http://localhost:80",
        "99999999999"
      })
  void refusesWhatIsNoAddress(String text) {
    assertThatThrownBy(() -> ListenAddress.parse(text))
        .isInstanceOf(BadInput.class)
        .hasMessageContaining("write it like");
  }
}
