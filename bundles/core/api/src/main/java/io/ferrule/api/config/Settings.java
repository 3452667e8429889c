package io.ferrule.api.config;

import java.util.Optional;
import org.osgi.annotation.versioning.ProviderType;

/** One configuration, as text, while it is being checked. */
@ProviderType
public interface Settings {

  /** The instance's name. */
  String name();

  /** A key's value, trimmed; the fallback if it is absent or blank. */
  String get(String key, String fallback);

  /**
   * The table that a key names. The file is watched for changes from then on. Empty if the key is
   * absent, or if the file cannot be read; in that case this method reports the error.
   */
  Optional<TableFile> table(String key);

  /** Refuses the configuration. File, line and key are put before the message. */
  void error(String key, String message);

  /** Like {@link #error}, but the configuration is still used. */
  void warning(String key, String message);

  /** Reports a problem that has its own file and line, such as a row of a table. */
  void report(Problem problem);
}
