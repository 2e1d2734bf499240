package io.hdfsentropy.support.settings;

import static io.hdfsentropy.core.text.UserText.quote;

/** A setting or flag with a value that cannot be used. The message is fit to show as it is. */
public final class InvalidSettingException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  public InvalidSettingException(String message) {
    super(message);
  }

  public InvalidSettingException(String name, String text, String range) {
    this(name + " is " + quote(text) + " but must be " + range);
  }
}
