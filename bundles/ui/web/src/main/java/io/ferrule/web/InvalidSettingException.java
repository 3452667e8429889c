package io.ferrule.web;

/**
 * A setting or a file that cannot be used. The message is for the user, and contains no password.
 */
final class InvalidSettingException extends Exception {
  private static final long serialVersionUID = 1L;

  InvalidSettingException(String message) {
    super(message);
  }
}
