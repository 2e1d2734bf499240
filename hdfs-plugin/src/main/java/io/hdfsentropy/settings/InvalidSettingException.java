package io.hdfsentropy.settings;

/** A setting or flag with a value that cannot be used. The message is fit to show as it is. */
public final class InvalidSettingException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  public InvalidSettingException(String message) {
    super(message);
  }
}
