package dev.jpages.internal.room;

import java.io.IOException;

/** A JVM has too little of something for a visit, or it cannot be told. */
public final class NoRoom extends IOException {
  private static final long serialVersionUID = 1;

  NoRoom(String reason) {
    super(reason);
  }
}
