package dev.jpages.internal.cli.command.serve;

import dev.jpages.internal.cli.shared.terminal.BadInput;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The value of {@code --listen}. */
final class ListenAddress {
  private static final Pattern FORM =
      Pattern.compile("(?:(\\[[^\\]]+\\]|[^:\\[\\]\\s/]*):)?([0-9]{1,5})");

  private static final int HIGHEST_PORT = 65_535;

  private ListenAddress() {}

  /**
   * HOST:PORT; a bare PORT is on loopback, and :PORT is on every interface, as for other exporters.
   */
  static InetSocketAddress parse(String text) {
    Matcher parts = FORM.matcher(text);
    if (!parts.matches() || Integer.parseInt(parts.group(2)) > HIGHEST_PORT) {
      throw new BadInput(
          "--listen: '"
              + text
              + "' is not an address; write it like 127.0.0.1:9464, [::1]:9464 or 9464, with a port"
              + " up to 65535");
    }
    String host = parts.group(1) == null ? "127.0.0.1" : parts.group(1);
    int port = Integer.parseInt(parts.group(2));
    try {
      return host.isEmpty()
          ? new InetSocketAddress(port)
          : new InetSocketAddress(InetAddress.getAllByName(host)[0], port);
    } catch (UnknownHostException e) {
      throw new BadInput(
          "--listen: '" + host + "' has no address; give one of this host's, such as 127.0.0.1");
    }
  }

  static String text(InetAddress host, int port) {
    String address = host.getHostAddress();
    return (host instanceof Inet6Address ? "[" + address + "]" : address) + ":" + port;
  }
}
