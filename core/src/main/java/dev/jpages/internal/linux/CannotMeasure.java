package dev.jpages.internal.linux;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;

/** A measurement that cannot be made. The message is one line for the user: cause and next step. */
public final class CannotMeasure extends IOException {
  private static final long serialVersionUID = 1;

  public CannotMeasure(String message) {
    super(message);
  }

  public CannotMeasure(String message, Throwable cause) {
    super(message, cause);
  }

  /** The text of any failure, fit to stand as the reason for an unknown value. */
  public static String reason(Throwable failure) {
    if (failure instanceof AccessDeniedException denied) {
      return denied.getFile() + " (Permission denied)";
    }
    if (failure instanceof NoSuchFileException missing) {
      return missing.getFile() + " (No such file or directory)";
    }
    String message = failure.getMessage();
    return failure instanceof IOException && message != null ? message : failure.toString();
  }
}
