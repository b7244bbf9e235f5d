package dev.jpages.testapps.mappings;

import dev.jpages.testapps.targets.Idle;
import java.io.IOException;
import java.nio.MappedByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.FileChannel.MapMode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;

/**
 * Maps and loads files, then idles. The arguments come in threes: "buffer", "segment" or
 * "private-segment", a new file, and its size in MiB. Segments need JDK 22.
 */
public final class FileMapper {
  private static final List<Object> MAPPED = new ArrayList<>();

  private FileMapper() {}

  public static void main(String[] args) throws Exception {
    for (int i = 0; i < args.length; i += 3) {
      Path file = Files.write(Path.of(args[i + 1]), new byte[Integer.parseInt(args[i + 2]) << 20]);
      try (FileChannel channel =
          FileChannel.open(file, StandardOpenOption.READ, StandardOpenOption.WRITE)) {
        MAPPED.add(
            switch (args[i]) {
              case "buffer" -> buffer(channel);
              case "segment" -> segment(channel, MapMode.READ_ONLY);
              case "private-segment" -> segment(channel, MapMode.PRIVATE);
              default -> throw new IllegalArgumentException(args[i]);
            });
      }
    }
    Idle.main(new String[] {"1"});
  }

  private static MappedByteBuffer buffer(FileChannel channel) throws IOException {
    return channel.map(MapMode.READ_ONLY, 0, channel.size()).load();
  }

  private static Object segment(FileChannel channel, MapMode mode)
      throws IOException, ReflectiveOperationException {
    Class<?> arena = Class.forName("java.lang.foreign.Arena");
    Object segment =
        FileChannel.class
            .getMethod("map", MapMode.class, long.class, long.class, arena)
            .invoke(channel, mode, 0L, channel.size(), arena.getMethod("ofShared").invoke(null));
    Class.forName("java.lang.foreign.MemorySegment").getMethod("load").invoke(segment);
    return segment;
  }
}
