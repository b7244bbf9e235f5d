package dev.jpages.testapps.guest;

/** Who runs a command in the guest. */
public enum User {
  ROOT,
  /** Uid 1000, with no capability. */
  USER
}
