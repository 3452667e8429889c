package io.ferrule.api.admin;

import java.io.IOException;
import java.util.List;
import org.osgi.annotation.versioning.ProviderType;

/**
 * Shows and changes the configuration. It may be called on any thread. It does not check logins;
 * the caller must. The message of an {@link IOException} is written for the user.
 */
@ProviderType
public interface Administration {
  /** The maximum size of a table, in bytes. */
  int MAX_TABLE = 8 * 1024 * 1024;

  /** The maximum size of an export that is to be imported, in bytes. */
  int MAX_IMPORT = 8 * 1024 * 1024;

  /**
   * The current state of all ports, devices and servers. It is fast enough to call every second.
   */
  Overview overview();

  /** A table's bytes as they are on disk. */
  byte[] table(String name) throws IOException;

  /** Returns what these changes would do if applied in order. Changes nothing. */
  Preview preview(List<Change> changes);

  /**
   * Makes all the changes or none, even if the power fails or the disk is full. They were made if
   * the result is {@link Preview#acceptable()}, and {@link #overview()} then shows them.
   *
   * @param basis the {@link Preview#basis()} of the preview that the user agreed to: the changes
   *     are refused if the configuration has changed since. Empty skips this check
   * @param origin who asked, for the log and the history
   */
  Preview apply(List<Change> changes, String basis, String origin);

  /** Exports the running configuration, with its tables. */
  Export export(Scope scope, boolean withPasswords) throws IOException;

  /** Recent configurations, the newest first. */
  List<Revision> history();

  /**
   * Opens a trial, which runs nothing yet.
   *
   * @throws IOException if too many are open, or the gateway is not running
   */
  default DeviceTrial openTrial() throws IOException {
    throw new IOException("the gateway is not running");
  }
}
