package io.ferrule.updater.framework;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.osgi.framework.BundleException;

/** Puts exceptions into words for the user. */
public final class FaultText {
  private static final Pattern MISSING_PACKAGE =
      Pattern.compile("osgi\\.wiring\\.package=([^)]+)\\)(?:\\(version>=([^)]+)\\))?");

  private FaultText() {}

  /** Java's own message for a file error is often only the path. */
  public static String of(Throwable fault) {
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
    return fault instanceof IOException && message != null ? message : fault.toString();
  }

  /** Why a bundle did not start, as a sentence whose subject is {@code who}. */
  public static String ofStart(String who, BundleException fault) {
    if (fault.getType() == BundleException.RESOLVE_ERROR) {
      Matcher missing = MISSING_PACKAGE.matcher(String.valueOf(fault.getMessage()));
      return missing.find()
          ? "%s does not resolve: it needs the package %s%s, which no bundle here offers"
              .formatted(
                  who, missing.group(1), missing.group(2) == null ? "" : " " + missing.group(2))
          : who + " does not resolve: " + fault.getMessage();
    }
    Throwable cause = fault.getCause();
    return who + " did not start: " + (cause == null ? fault.getMessage() : cause);
  }
}
