package io.hdfsentropy.balancer.options;

/** A mistake on the command line. The message is one line that names the flag. */
public final class BadFlagException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  BadFlagException(String message) {
    super(message);
  }
}
