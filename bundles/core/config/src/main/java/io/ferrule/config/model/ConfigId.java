package io.ferrule.config.model;

import io.ferrule.config.support.MessageText;
import java.util.Comparator;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * Identifies a configuration by PID and name, as in the file name {@code PID-NAME.cfg}.
 *
 * @param name empty for a plain {@code PID.cfg}, which makes no instance
 */
public record ConfigId(String pid, String name) implements Comparable<ConfigId> {
  public static final String OUR_PIDS = "io.ferrule.";
  public static final String SUFFIX = ".cfg";

  private static final int LONGEST_NAME = 64;
  private static final Pattern FORBIDDEN =
      Pattern.compile("[/\\\\:*?\"<>|\\p{Cc}\\p{Cf}\\p{Cs}\\p{Zl}\\p{Zp}]|^\\h|\\h$");
  private static final Pattern NO_TABLE =
      Pattern.compile(
          "(?i)\\..*|.*\\.(cfg|config|json|jar|kar|xml|)|(con|prn|aux|nul|com\\d|lpt\\d)(\\..*)?");
  private static final Comparator<ConfigId> ORDER =
      Comparator.comparing(ConfigId::pid).thenComparing(ConfigId::name);

  /** Splits at the first hyphen, as FileInstall does. */
  public static Optional<ConfigId> ofFile(String fileName) {
    if (!fileName.endsWith(SUFFIX) || fileName.endsWith("-" + SUFFIX)) {
      return Optional.empty();
    }
    String stem = fileName.substring(0, fileName.length() - SUFFIX.length());
    int hyphen = stem.indexOf('-');
    ConfigId id =
        hyphen < 0
            ? new ConfigId(stem, "")
            : new ConfigId(stem.substring(0, hyphen), stem.substring(hyphen + 1));
    return id.pid.matches("\\w[\\w.]*") ? Optional.of(id) : Optional.empty();
  }

  /**
   * Why a name is invalid; empty if it is valid. It must be usable in a point's name, and in a file
   * name on any operating system.
   */
  public static Optional<String> faultOf(String name) {
    if (name.isEmpty()) {
      return Optional.of("missing; expected a name for this port, device or server");
    }
    if (name.indexOf('\uFFFD') >= 0) {
      return Optional.of("cannot be read in this locale; use ASCII, or start with LC_ALL=C.UTF-8");
    }
    if (name.length() > LONGEST_NAME || FORBIDDEN.matcher(name).find()) {
      return Optional.of(
          "expected up to 64 characters, with no space at either end and none of"
              + " / \\ : * ? \" < > | or control characters, found "
              + MessageText.quote(name));
    }
    return Optional.empty();
  }

  /**
   * Why a table's name is invalid; empty if it is valid. Some extensions are refused because
   * FileInstall would try to install such files.
   */
  public static Optional<String> faultOfTable(String name) {
    if (name.isEmpty()
        || name.length() > 2 * LONGEST_NAME
        || FORBIDDEN.matcher(name).find()
        || NO_TABLE.matcher(name).matches()) {
      return Optional.of(
          "expected the name of a table, such as meter.csv, without a folder, found "
              + MessageText.quote(name));
    }
    return Optional.empty();
  }

  public boolean isInstance() {
    return !name.isEmpty();
  }

  public String fileName() {
    return pid + (isInstance() ? "-" + name : "") + SUFFIX;
  }

  @Override
  public int compareTo(ConfigId other) {
    return ORDER.compare(this, other);
  }
}
