package dev.jpages.testapps.programs;

import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.nio.channels.SocketChannel;
import java.security.SecureRandom;
import java.util.TimeZone;

/**
 * Waits for a line, then sets properties that the JDK reads only once, and prints their effects.
 */
public final class LateChoices {
  private LateChoices() {}

  public static void main(String[] arguments) throws IOException {
    System.out.println("ready");
    if (System.in.read() < 0) {
      return;
    }
    System.setProperty("java.net.preferIPv4Stack", "true");
    System.setProperty("java.security.egd", "file:/dev/./urandom");
    System.setProperty("user.timezone", "Pacific/Chatham");
    System.setProperty("java.util.concurrent.ForkJoinPool.common.parallelism", "7");
    System.out.println(
        String.join(
            " ",
            "pong",
            networkStack(),
            new SecureRandom().getAlgorithm(),
            TimeZone.getDefault().getID(),
            Integer.toString(java.util.concurrent.ForkJoinPool.getCommonPoolParallelism())));
  }

  private static String networkStack() throws IOException {
    try {
      SocketChannel.open(StandardProtocolFamily.INET6).close();
      return "IPv6";
    } catch (UnsupportedOperationException e) {
      return "IPv4";
    }
  }
}
