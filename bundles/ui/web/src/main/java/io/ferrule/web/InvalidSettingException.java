package io.ferrule.web;

/** A setting or a file that will not do. Its message is for the user, and has no password in it. */
final class InvalidSettingException extends Exception {
  private static final long serialVersionUID = 1L;

  InvalidSettingException(String message) {
    super(message);
  }
}
