package io.ferrule.runtime.host;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;

/** A command has failed. The message is written for its user. */
public class CommandException extends Exception {
  private static final long serialVersionUID = 1L;

  public CommandException(String message) {
    super(message);
  }

  /** A message for the user. Java's own message for a file error is often only the path. */
  public static String explain(Throwable fault) {
    String message = fault.getMessage();
    if (fault instanceof AccessDeniedException) {
      return message + ": no permission for user " + System.getProperty("user.name");
    }
    if (fault instanceof NoSuchFileException) {
      return message + ": no such file or folder";
    }
    if (fault instanceof FileAlreadyExistsException || fault instanceof NotDirectoryException) {
      return message + ": a file is in the way of a folder";
    }
    boolean hasPlainMessage = fault instanceof CommandException || fault instanceof IOException;
    return hasPlainMessage && message != null ? message : fault.toString();
  }
}
