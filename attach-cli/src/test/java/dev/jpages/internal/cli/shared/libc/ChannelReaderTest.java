package dev.jpages.internal.cli.shared.libc;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jpages.internal.linux.FrameFile;
import dev.jpages.internal.linux.LinuxProcess;
import dev.jpages.internal.linux.PositionalReader;
import dev.jpages.internal.linux.SystemRoot;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ServiceLoader;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ChannelReaderTest {
  @Test
  void takesOverALongWalkAndGivesTheSameWords(@TempDir Path root) throws IOException {
    assertThat(ServiceLoader.load(PositionalReader.class).findFirst())
        .containsInstanceOf(ChannelReader.class);
    ByteBuffer bytes = ByteBuffer.allocate(9_999 * Long.BYTES).order(ByteOrder.nativeOrder());
    LongStream.range(0, 9_999).forEach(bytes::putLong);
    Files.write(Files.createDirectory(root.resolve("proc")).resolve("kpageflags"), bytes.array());
    try (FrameFile file = new FrameFile(LinuxProcess.of(new SystemRoot(root), 0), "kpageflags")) {
      long[] words = new long[2];
      for (long frame = 1; frame < 9_999; frame++) {
        file.read(new long[] {frame, frame + 1}, words, 2);
        assertThat(words).containsExactly(frame, frame < 9_998 ? frame + 1 : FrameFile.UNAVAILABLE);
      }
    }
  }
}
