package dev.jpages.internal.room;

/**
 * A resource's answer.
 *
 * @param reason the figures, or why there are none
 */
record Room(Kind kind, String reason) {
  static final Room ENOUGH = new Room(Kind.ENOUGH, "");

  enum Kind {
    ENOUGH,
    TOO_LITTLE,
    UNKNOWN
  }

  /** This answer, unless it is "enough"; then the other. */
  Room and(Room other) {
    return kind == Kind.ENOUGH ? other : this;
  }
}
