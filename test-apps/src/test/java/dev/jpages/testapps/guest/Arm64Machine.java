package dev.jpages.testapps.guest;

import com.sun.jna.Native;
import dev.jpages.testapps.harness.Cache;
import dev.jpages.testapps.harness.Needs;
import dev.jpages.testapps.harness.Run;
import dev.jpages.testapps.harness.Stage;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Linux 6.12 and JDK 17 on arm64, as {@code test-apps/guest/fetch-arm64} caches them. */
public enum Arm64Machine {
  PAGES_OF_4K(4 << 10, 64 << 10, 2 << 20),
  PAGES_OF_16K(16 << 10, 2 << 20, 32 << 20);

  private static final Path FETCHED = Cache.directory().resolve("arm64");
  private static boolean built;

  public final long pageSize;

  /** The size of folio that the processor can keep in one TLB entry without a PMD. */
  public final long contiguousSize;

  public final long pmdSize;

  Arm64Machine(long pageSize, long contiguousSize, long pmdSize) {
    this.pageSize = pageSize;
    this.contiguousSize = contiguousSize;
    this.pmdSize = pmdSize;
  }

  Qemu boot() {
    Needs.program("qemu-system-aarch64");
    Needs.program("cpio");
    Needs.installed(Files.exists(FETCHED), "needs test-apps/guest/fetch-arm64 to have run");
    String kernel = "6.12-" + (pageSize >> 10) + "k";
    try {
      Path initramfs = initramfs();
      Path console = Files.createTempFile(RootImage.DIRECTORY, "console-" + kernel + "-", ".log");
      List<String> command = new ArrayList<>(List.of("qemu-system-aarch64"));
      for (String option :
          List.of(
              "-machine virt",
              "-accel tcg",
              // Both features are very slow to emulate.
              "-cpu max,pauth=off,sve=off",
              "-m 3G",
              "-nodefaults",
              "-display none",
              "-nic none",
              "-no-reboot",
              // The board has one serial line, so the kernel's messages get a card.
              "-serial stdio",
              "-chardev file,id=console,path=" + console,
              "-device pci-serial,chardev=console",
              "-kernel " + FETCHED.resolve(kernel).resolve("vmlinuz"),
              "-initrd " + initramfs,
              "-append rdinit=/usr/local/bin/init line=ttyAMA0 console=ttyS0 quiet panic=-1"
                  + " mitigations=off cryptomgr.notests init_on_alloc=0 nokaslr")) {
        command.addAll(List.of(option.split(" ", 2)));
      }
      return Qemu.start(command, console);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static synchronized Path initramfs() throws IOException {
    if (!built) {
      Run.of(
              Stage.CHECKOUT.resolve("test-apps/guest/build-arm64-image").toString(),
              RootImage.DIRECTORY.toString(),
              FETCHED.resolve("root").toString(),
              RootImage.jarOf(Native.class))
          .succeeded();
      built = true;
    }
    return RootImage.DIRECTORY.resolve("arm64.cpio");
  }
}
