package dev.jpages.internal.hotspot;

import java.io.IOException;

/** Something changed while it was read, so another try may do better. */
final class Disturbed extends IOException {
  private static final long serialVersionUID = 1;

  Disturbed(String message) {
    super(message);
  }

  /** A link of a list that changes led nowhere. */
  Disturbed(IOException cause) {
    super(cause.getMessage(), cause);
  }
}
