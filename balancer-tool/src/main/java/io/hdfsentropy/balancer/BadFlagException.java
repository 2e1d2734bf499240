package io.hdfsentropy.balancer;

/** A mistake on the command line. The message is one line that names the flag. */
final class BadFlagException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  BadFlagException(String message) {
    super(message);
  }
}
