package io.ferrule.runtime.host;

import io.ferrule.updater.framework.FaultText;

/** A command has failed. The message is written for its user. */
public class CommandException extends Exception {
  private static final long serialVersionUID = 1L;

  public CommandException(String message) {
    super(message);
  }

  /** A message for the user. Java's own message for a file error is often only the path. */
  public static String explain(Throwable fault) {
    return fault instanceof CommandException
        ? String.valueOf(fault.getMessage())
        : FaultText.of(fault);
  }
}
