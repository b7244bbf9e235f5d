package dev.jpages.testapps.guest;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.jpages.testapps.harness.Needs;
import java.io.DataInputStream;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;

/** A running QEMU, and the serial line on which its guest takes commands. */
final class Qemu {
  private static final Duration PATIENCE = Duration.ofMinutes(5);

  private final Process qemu;
  private final Path console;
  private final DataInputStream answers;
  private final Thread stopAtExit;

  private Qemu(Process qemu, Path console) {
    this.qemu = qemu;
    this.console = console;
    answers = new DataInputStream(qemu.getInputStream());
    stopAtExit = new Thread(qemu::destroyForcibly);
    Runtime.getRuntime().addShutdownHook(stopAtExit);
  }

  /**
   * Boots two NUMA nodes, each with one CPU and 3 GiB. Where that cannot be done, skips the test;
   * in CI, fails it.
   */
  static Qemu boot(Kernel kernel, String kernelArguments) {
    RootImage.obstacle(kernel).ifPresent(reason -> Needs.installed(false, reason));
    try {
      Path disk = RootImage.file();
      Path console = Files.createTempFile(RootImage.DIRECTORY, "console-" + kernel + "-", ".log");
      List<String> command = new ArrayList<>(List.of("qemu-system-x86_64"));
      for (String option :
          List.of(
              // Never KVM: inside some virtual machines it opens, and the guest then hangs in
              // silence.
              "-accel tcg",
              "-cpu max,la57=off",
              "-smp 2,sockets=2",
              "-m 6G",
              "-nodefaults",
              "-display none",
              "-nic none",
              "-no-reboot",
              "-object memory-backend-ram,id=m0,size=3G",
              "-numa node,cpus=0,memdev=m0",
              "-object memory-backend-ram,id=m1,size=3G",
              "-numa node,cpus=1,memdev=m1",
              "-drive if=none,id=root,format=raw,snapshot=on,file=" + disk,
              "-device nvme,drive=root,serial=root",
              "-serial file:" + console,
              "-serial stdio",
              "-kernel " + kernel.image(),
              "-append root=/dev/nvme0n1 rw rootwait init=/usr/local/bin/init console=ttyS0 quiet"
                  + " panic=-1 mitigations=off cryptomgr.notests init_on_alloc=0 nokaslr "
                  + kernelArguments)) {
        command.addAll(List.of(option.split(" ", 2)));
      }
      return start(command, console);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns once the guest's init is ready for commands. */
  static Qemu start(List<String> command, Path console) throws IOException {
    Qemu guest =
        new Qemu(
            new ProcessBuilder(command).redirectError(new File(console + ".qemu")).start(),
            console);
    guest.await("boot", guest::line);
    return guest;
  }

  /** Runs a shell script to its end. */
  synchronized Output run(User user, String script) {
    String request =
        user.name().toLowerCase(Locale.ROOT)
            + " "
            + Base64.getEncoder().encodeToString(script.getBytes(UTF_8))
            + "\n";
    return await(
        script,
        () -> {
          qemu.getOutputStream().write(request.getBytes(UTF_8));
          qemu.getOutputStream().flush();
          int[] head = Stream.of(line().split(" ")).mapToInt(Integer::parseInt).toArray();
          return new Output(script, head[0], text(head[1]), text(head[2]));
        });
  }

  private String line() throws IOException {
    StringBuilder line = new StringBuilder();
    for (int c; (c = answers.readUnsignedByte()) != '\n'; ) {
      line.append((char) c);
    }
    return line.toString();
  }

  private String text(int length) throws IOException {
    byte[] bytes = new byte[length];
    answers.readFully(bytes);
    return new String(bytes, UTF_8);
  }

  private <T> T await(String what, Callable<T> answer) {
    FutureTask<T> task = new FutureTask<>(answer);
    new Thread(task, "guest").start();
    try {
      return task.get(PATIENCE.toSeconds(), TimeUnit.SECONDS);
    } catch (InterruptedException | ExecutionException | TimeoutException e) {
      stop();
      throw new AssertionError(
          "the guest did not answer to: " + what + "\nsee " + console + "*", e);
    }
  }

  boolean isRunning() {
    return qemu.isAlive();
  }

  void stop() {
    qemu.destroyForcibly().onExit().join();
    Runtime.getRuntime().removeShutdownHook(stopAtExit);
  }
}
