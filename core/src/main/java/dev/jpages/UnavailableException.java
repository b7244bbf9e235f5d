package dev.jpages;

/** Thrown in place of a value that was not measured. The message gives the reason. */
public final class UnavailableException extends RuntimeException {
  private static final long serialVersionUID = 1;

  UnavailableException(String message) {
    super(message);
  }
}
