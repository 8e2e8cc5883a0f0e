package dev.podwalk;

import org.jspecify.annotations.Nullable;

/** A query failed. The message names the thing, the cause and, where there is one, the way out. */
public class PodwalkException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Creates a failure with a message for the user. */
  public PodwalkException(String message) {
    super(message);
  }

  /** Creates a failure with a message for the user and its cause. */
  public PodwalkException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
