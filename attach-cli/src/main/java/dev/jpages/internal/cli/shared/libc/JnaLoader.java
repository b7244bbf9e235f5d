package dev.jpages.internal.cli.shared.libc;

import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import dev.jpages.internal.linux.CannotMeasure;
import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.Objects;

/** Loads JNA from the first place that allows it, and leaves no file behind. */
final class JnaLoader {
  private static final String LIBRARY = "libjnidispatch.so";
  private static final String LIBRARY_PATH = "jna.boot.library.path";

  private static final String PREFIX = "jpages-jna-";
  private static final long ABANDONED_MILLIS = 10_000;

  private JnaLoader() {}

  /** The symbols of this process, libc's among them. */
  static NativeLibrary load() throws IOException {
    // JNA's own unpacking seeds a SecureRandom and makes a cache directory, and its library search
    // runs ldconfig.
    System.setProperty("jna.nounpack", "true");
    System.setProperty("jna.platform.library.path", "");
    // The bundle has the library as a file, and its launcher says where.
    String installed = System.getProperty(LIBRARY_PATH);
    if (installed != null && new File(installed, LIBRARY).canRead()) {
      return NativeLibrary.getProcess();
    }
    String reason = "";
    for (String place :
        Arrays.asList(
            System.getProperty("java.io.tmpdir"),
            System.getenv("XDG_RUNTIME_DIR"),
            "/var/tmp",
            "/dev/shm",
            System.getProperty("user.home"))) {
      if (place != null) {
        try {
          NativeLibrary library = loadFrom(Path.of(place));
          removeAbandoned(new File(place));
          return library;
        } catch (IOException e) {
          reason = reason.isEmpty() ? CannotMeasure.reason(e) : reason;
        }
      }
    }
    throw new CannotMeasure("no temporary directory can hold a library: " + reason);
  }

  /** Removes what a jpages of this user left when it was killed in the middle of its load. */
  private static void removeAbandoned(File place) {
    for (String name : Objects.requireNonNullElse(place.list(), new String[0])) {
      File directory = new File(place, name);
      try {
        if (name.startsWith(PREFIX)
            && System.currentTimeMillis() - directory.lastModified() > ABANDONED_MILLIS
            && Files.isDirectory(directory.toPath(), LinkOption.NOFOLLOW_LINKS)
            && Files.getAttribute(directory.toPath(), "unix:uid", LinkOption.NOFOLLOW_LINKS)
                .equals(Users.ownUid())) {
          Files.deleteIfExists(directory.toPath().resolve(LIBRARY));
          Files.delete(directory.toPath());
        }
      } catch (IOException e) {
        // Another jpages has just removed it.
      }
    }
  }

  private static NativeLibrary loadFrom(Path place) throws IOException {
    Path directory =
        Files.createDirectory(
            place.resolve(PREFIX + Long.toHexString(System.nanoTime())),
            PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
    File file = directory.resolve(LIBRARY).toFile();
    try {
      // Asked through its class, the loader would first search all of the JDK's modules.
      String resource = "com/sun/jna/" + Platform.RESOURCE_PREFIX + "/" + LIBRARY;
      try (InputStream in = Native.class.getModule().getResourceAsStream(resource);
          OutputStream out = new FileOutputStream(file)) {
        if (in == null) {
          throw new CannotMeasure("JNA has no library for " + Platform.RESOURCE_PREFIX);
        }
        in.transferTo(out);
      }
      // JNA gets one try, so the mount is tested first.
      if (!file.setExecutable(true) || !file.canExecute()) {
        throw new CannotMeasure(place + " is mounted noexec");
      }
      System.setProperty(LIBRARY_PATH, directory.toString());
      return NativeLibrary.getProcess();
    } finally {
      Files.deleteIfExists(file.toPath());
      Files.delete(directory);
    }
  }
}
