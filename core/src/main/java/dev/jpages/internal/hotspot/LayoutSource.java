package dev.jpages.internal.hotspot;

import dev.jpages.internal.linux.Snapshot;
import java.io.IOException;

/** Tells what is where in a JVM: its own tables, or an agent in it. */
public interface LayoutSource {
  Layout locate(Snapshot snapshot) throws IOException;
}
