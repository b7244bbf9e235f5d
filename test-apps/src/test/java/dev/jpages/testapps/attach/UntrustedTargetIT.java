package dev.jpages.testapps.attach;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.jpages.testapps.harness.Jdk;
import dev.jpages.testapps.harness.JvmTest;
import dev.jpages.testapps.harness.Namespaces;
import dev.jpages.testapps.harness.Needs;
import dev.jpages.testapps.harness.Proc;
import dev.jpages.testapps.harness.Run;
import dev.jpages.testapps.harness.Stage;
import dev.jpages.testapps.harness.Target;
import dev.jpages.testapps.harness.Users;
import dev.jpages.testapps.programs.Impostor;
import dev.jpages.testapps.targets.Idle;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A root jpages trusts nothing that the target made. */
class UntrustedTargetIT {
  @ParameterizedTest
  @CsvSource({
    ".jpages-%s-0, '', outside",
    ".jpages-%s-agent, '', agent",
    ".attach_pid%s, /new, agent",
    ".attach_pid%s, /file, agent",
    ".java_pid%s, /file, outside"
  })
  void aPlantedLinkIsNeverFollowed(String name, String leadsTo, String layout) throws IOException {
    Path victim = Stage.directory();
    Files.setPosixFilePermissions(victim, PosixFilePermissions.fromString("rwx------"));
    Files.writeString(victim.resolve("file"), "precious");
    Files.writeString(victim.resolve("socket"), "precious");
    String before = Run.of("ls", "-la", "--full-time", victim.toString(), "-I", "..").out();
    try (Target target =
        Target.start(
            Namespaces.both(Namespaces.after("mount -t tmpfs none /tmp"), Users.ordinary()),
            Jdk.current(),
            List.of(),
            Idle.class,
            "8")) {
      Files.createSymbolicLink(
          Path.of("/proc", target.id(), "root/tmp", name.formatted(target.id())),
          Path.of(victim + leadsTo));
      assertThat(target.report().text("/source/layout")).isEqualTo(layout);
      assertThat(Run.of("ls", "-la", "--full-time", victim.toString(), "-I", "..").out())
          .isEqualTo(before);
      target.ask("ping");
      assertThat(target.out()).doesNotContain("Full thread dump");
    }
  }

  @Test
  void anotherProcessesSocketGetsNoRequest() throws IOException {
    try (Target target = Target.idle();
        ServerSocketChannel other = ServerSocketChannel.open(StandardProtocolFamily.UNIX)) {
      Path socket = Path.of("/tmp/.java_pid" + target.id());
      other.bind(UnixDomainSocketAddress.of(socket));
      try {
        Fallback.assertFor(target, "belongs to another process");
        try (SocketChannel caller = other.accept()) {
          assertThat(caller.read(ByteBuffer.allocate(1))).isEqualTo(-1);
        }
      } finally {
        Files.delete(socket);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "endless, limit of 128 MiB, 60s",
    "vast, limit of 16 MiB, 60s",
    "nonsense, makes no sense, 60s",
    "silent, did not answer in time, 6s"
  })
  void whatComesOverTheSocketIsBounded(String way, String reason, String timeout) {
    try (Target target = Target.start(List.of(), Jdk.current(), List.of(), Impostor.class, way)) {
      Fallback.assertFor(target, reason, "--timeout", timeout);
    }
  }

  @JvmTest(once = true)
  void tablesThatAreNotAsExpectedGiveUnknownAndNeverARange(Target target) throws IOException {
    Needs.outsideAccess();
    // Renames one field in the target's private copy of libjvm, as a future JDK might.
    int renamed = 0;
    try (RandomAccessFile memory = new RandomAccessFile("/proc/" + target.id() + "/mem", "rw")) {
      for (Proc.Vma vma :
          Proc.smaps(target.pid()).stream()
              .filter(vma -> vma.header().matches(".* r-.p .*/libjvm.so"))
              .toList()) {
        byte[] bytes = new byte[(int) (vma.end() - vma.start())];
        memory.seek(vma.start());
        memory.readFully(bytes);
        String text = new String(bytes, ISO_8859_1);
        for (int at = -1; (at = text.indexOf("_collectedHeap\0", at + 1)) >= 0; renamed++) {
          memory.seek(vma.start() + at + 1);
          memory.write('X');
        }
      }
    }
    assertThat(renamed).isPositive();
    JsonNode heap = target.report("--no-agent").heap();
    assertThat(heap.get("ranges").isNull()).isTrue();
    assertThat(heap.at("/unknown/ranges").asText()).contains("unknown JVM layout");
  }
}
