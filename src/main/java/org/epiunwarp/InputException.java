package org.epiunwarp;

/** Input that cannot be used. The message is for the user: it gives the cause and the way out. */
public final class InputException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  public InputException(String message) {
    super(message);
  }

  public InputException(String message, Throwable cause) {
    super(message, cause);
  }
}
