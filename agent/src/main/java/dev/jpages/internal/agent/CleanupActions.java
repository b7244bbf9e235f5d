package dev.jpages.internal.agent;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Reads the address and size out of the action that frees a buffer. */
final class CleanupActions {
  private static final String DEALLOCATOR = "java.nio.DirectByteBuffer$Deallocator";
  private static final String UNMAPPER = "sun.nio.ch.FileChannelImpl$Unmapper";

  private final PrivateField directAddress = new PrivateField(DEALLOCATOR, "address", long.class);
  private final PrivateField directSize = new PrivateField(DEALLOCATOR, "size", long.class);
  private final PrivateField mappedAddress = new PrivateField(UNMAPPER, "address", long.class);
  private final PrivateField mappedSize = new PrivateField(UNMAPPER, "size", long.class);

  CleanupActions() throws ReflectiveOperationException {}

  /** Passes over an action that frees something else. */
  void report(@Nullable Object action, BufferFinder.Sink sink) throws IOException {
    if (action == null) {
      return;
    }
    if (directAddress.isIn(action)) {
      sink.accept(false, directAddress.longOf(action), directSize.longOf(action));
    } else if (mappedAddress.isIn(action)) {
      sink.accept(true, mappedAddress.longOf(action), mappedSize.longOf(action));
    }
  }
}
