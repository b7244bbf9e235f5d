package dev.jpages.testapps.launched;

import java.io.IOException;
import java.net.InetAddress;
import java.security.SecureRandom;

/**
 * Waits as if it read its configuration, then sets properties that the JDK reads only once, and
 * prints their effect.
 */
public final class Configured {
  private Configured() {}

  public static void main(String[] arguments) throws InterruptedException, IOException {
    Thread.sleep(Long.parseLong(arguments[0]));
    System.setProperty("java.net.preferIPv6Addresses", "true");
    System.setProperty("java.security.egd", "file:/dev/./urandom");
    System.out.println("program: " + InetAddress.getLoopbackAddress());
    System.out.println("program: " + new SecureRandom().getAlgorithm());
    System.out.println("program: " + ClassLoader.getSystemClassLoader().getClass().getName());
    System.out.println("program: " + System.getProperty("java.vm.info"));
  }

  /** For {@code -Djava.system.class.loader}. It has no method to take an agent's jar. */
  public static final class OwnLoader extends ClassLoader {
    public OwnLoader(ClassLoader parent) {
      super(parent);
    }
  }
}
