package dev.jpages.testapps.packages;

import dev.jpages.testapps.harness.Cache;
import dev.jpages.testapps.harness.Jdk;
import dev.jpages.testapps.harness.Namespaces;
import dev.jpages.testapps.harness.Needs;
import dev.jpages.testapps.harness.Run;
import dev.jpages.testapps.harness.Stage;
import dev.jpages.testapps.harness.Target;
import dev.jpages.testapps.harness.Users;
import dev.jpages.testapps.targets.Idle;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * A read-only root with glibc 2.17, BusyBox, the bundle in /opt/jpages, and a running JDK 8. It has
 * no /etc and no home directory, and no Java on its path.
 */
record BareRoot(Path root, Target jvm) implements AutoCloseable {
  static final String LAUNCHER = "/opt/jpages/bin/jpages";
  static final String JDK_8 = "/opt/jdk8";

  private static final String FILL =
      """
      cd "$0"
      mkdir -p bin lib64 proc sys dev tmp opt/jdk8 opt/jpages "./$3"
      for library in ld-linux-x86-64.so.2 libc.so.6 libm.so.6 libdl.so.2 libpthread.so.0 librt.so.1
      do cp "$1/$library" lib64; done
      cp "$(command -v busybox)" bin
      chroot . /bin/busybox --install -s /bin
      tar -xzf "$2" -C opt/jpages --strip-components=1
      cp "$3/test-apps.jar" "./$3"
      chmod -R a+rX,go-w .
      """;

  private static final String MOUNT =
      "mount --bind %1$s %1$s; mount -o remount,bind,ro %1$s; mount --bind %2$s %1$s/opt/jdk8;"
          + " mount -t proc proc %1$s/proc; mount --rbind /sys %1$s/sys;"
          + " mount --rbind /dev %1$s/dev; mount -t tmpfs none %1$s/tmp";

  static BareRoot start(String... jvmFlags) {
    Needs.admin();
    Needs.program("busybox");
    Path glibc = Cache.directory().resolve("glibc/x86_64-conda-linux-gnu/sysroot/lib64");
    Needs.installed(Files.exists(glibc), "needs glibc 2.17: run test-apps/fetch-jdks");
    Path root = Stage.directory();
    Path apps = Stage.HOME.resolve("apps");
    Run.of("sh", "-ec", FILL, root + "", glibc + "", Built.bundle() + "", apps + "").succeeded();

    String user = Users.ORDINARY_UID + ":" + Users.ORDINARY_UID;
    List<String> prefix =
        Namespaces.both(
            Namespaces.after(MOUNT.formatted(root, Jdk.of(8).home()), "--pid", "--fork"),
            List.of("chroot", "--userspec=" + user, root.toString()));
    Jdk inside = new Jdk(8, Path.of(JDK_8));
    return new BareRoot(root, Target.start(prefix, inside, List.of(jvmFlags), Idle.class, "32"));
  }

  /** Runs a command line inside as this user. Its environment holds only the path. */
  Run run(int uid, String commandLine) {
    return run(List.of(), uid, commandLine);
  }

  /** After a prefix that runs outside the root, such as {@code setpriv}. */
  Run run(List<String> prefix, int uid, String commandLine) {
    List<String> enter = List.of("nsenter", "--mount", "--pid", "--target", jvm.id());
    String user = "--userspec=" + uid + ":" + uid;
    List<String> inside =
        List.of("chroot", user, root + "", "env", "-i", "PATH=/bin", "sh", "-ec", commandLine);
    return Run.of(Namespaces.both(enter, Namespaces.both(prefix, inside)));
  }

  @Override
  public void close() {
    jvm.close();
  }
}
