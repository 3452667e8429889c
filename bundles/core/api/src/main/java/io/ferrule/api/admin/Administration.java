package io.ferrule.api.admin;

import java.io.IOException;
import java.util.List;
import org.osgi.annotation.versioning.ProviderType;

/**
 * Shows and changes the configuration, on any thread. It checks no login. The message of an {@link
 * IOException} is meant for the user.
 */
@ProviderType
public interface Administration {
  /** The most bytes in a table. */
  int MAX_TABLE = 8 * 1024 * 1024;

  /** The most bytes in an export that is to be imported. */
  int MAX_IMPORT = 8 * 1024 * 1024;

  /** How things stand; cheap enough to ask for every second. */
  Overview overview();

  /** A table's bytes as they are on disk. */
  byte[] table(String name) throws IOException;

  /** Says what these changes would do, taken in order, and changes nothing. */
  Preview preview(List<Change> changes);

  /**
   * Makes all the changes or none, even if the power fails or the disk is full. They were made if
   * the result is {@link Preview#acceptable()}, and {@link #overview()} then shows them.
   *
   * @param basis that of the preview which the user agreed to, so that nothing is changed if the
   *     configuration has moved on since; or empty
   * @param origin who asked, for the log and the history
   */
  Preview apply(List<Change> changes, String basis, String origin);

  /** Packs the configuration that runs, with its tables. */
  Export export(Scope scope, boolean withPasswords) throws IOException;

  /** Recent configurations, the newest first. */
  List<Revision> history();
}
