package dev.jpages.testapps.guest;

import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;

/**
 * A throw-away Linux machine under QEMU, in which a test may change any setting. See
 * docs/guest-rig.md.
 */
public final class Guest implements AutoCloseable {
  /** The test programs, JNA and the core library. */
  public static final String CLASS_PATH = "/opt/classes:/opt/jna.jar:/opt/jpages-core.jar";

  /** Guests from {@link #shared} that nobody is using: at most one for each kernel. */
  private static final Map<Kernel, Qemu> IDLE = new ConcurrentHashMap<>();

  private final Qemu qemu;
  private final Consumer<Guest> onClose;
  private int started;

  private Guest(Qemu qemu, Consumer<Guest> onClose) {
    this.qemu = qemu;
    this.onClose = onClose;
  }

  /**
   * A guest with this kernel's default settings, for the caller alone. Closing it calls {@link
   * #reset} and keeps it for the next caller, which saves a boot.
   */
  public static Guest shared(Kernel kernel) {
    Qemu qemu = Optional.ofNullable(IDLE.remove(kernel)).orElseGet(() -> Qemu.boot(kernel, ""));
    return new Guest(qemu, guest -> guest.handBack(kernel));
  }

  /** A guest of the caller's own, for what only the kernel's command line can set. */
  public static Guest boot(Kernel kernel, String... kernelArguments) {
    Qemu qemu = Qemu.boot(kernel, String.join(" ", kernelArguments));
    return new Guest(qemu, guest -> qemu.stop());
  }

  /** An emulated arm64 machine of the caller's own. */
  public static Guest boot(Arm64Machine machine) {
    Qemu qemu = machine.boot();
    return new Guest(qemu, guest -> qemu.stop());
  }

  /** Ends every process, and puts the settings, pools, cgroups, swap and mounts back as at boot. */
  public void reset() {
    root("exec reset-machine");
  }

  /** Runs a shell script as root, which must succeed, and returns its standard output. */
  public String root(String script) {
    return run(User.ROOT, "set -e\n" + script).text();
  }

  /** Runs a shell script to its end. */
  public Output run(User user, String script) {
    return qemu.run(user, script);
  }

  /** Starts a command in the background. */
  public GuestProcess start(User user, String command) {
    return new GuestProcess(this, user, "/run/guest/" + ++started, command);
  }

  /** Starts a JVM on {@link #CLASS_PATH}; the arguments are its flags, main class and the rest. */
  public GuestProcess startJvm(User user, String arguments) {
    return start(user, "java -XX:TieredStopAtLevel=1 -cp " + CLASS_PATH + " " + arguments);
  }

  @Override
  public void close() {
    onClose.accept(this);
  }

  /** A guest that cannot be put back is stopped, and the next caller boots a new one. */
  private void handBack(Kernel kernel) {
    boolean clean = qemu.isRunning() && run(User.ROOT, "exec reset-machine").exitCode() == 0;
    if (!clean || IDLE.putIfAbsent(kernel, qemu) != null) {
      qemu.stop();
    }
  }
}
