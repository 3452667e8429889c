package io.ferrule.api.admin;

import java.util.Map;

/**
 * One change to the configuration. Names are checked when it is previewed or applied. Byte arrays
 * are not copied.
 */
@SuppressWarnings("ArrayRecordComponent")
public sealed interface Change {
  /** Adds a port, device or server. If it exists already, that is a collision. */
  record Add(String pid, String name, Map<String, String> keys) implements Change {
    @Override
    public String toString() {
      return "add " + pid + "-" + name;
    }
  }

  /**
   * Sets keys of an existing port, device or server. A blank value removes its key. Keys that are
   * not given, such as a password that a form does not show, stay as they are. So do the file's
   * comments.
   */
  record Edit(String pid, String name, Map<String, String> keys) implements Change {
    @Override
    public String toString() {
      return "edit " + pid + "-" + name;
    }
  }

  /** Deletes a port, device or server, and leaves its tables. */
  record Delete(String pid, String name) implements Change {}

  /** Adds or replaces a table. It is checked by each device and server that uses it. */
  record SaveTable(String name, byte[] bytes) implements Change {}

  /** Deletes a table, which is refused while it is in use. */
  record DeleteTable(String name) implements Change {}

  /**
   * Imports an export. If the export has no password, the password of the replaced instance is
   * kept.
   *
   * @param keys for the export of one port, device or server: keys to set on that one, as in {@link
   *     Edit}; {@code name} gives it another name
   */
  record Import(byte[] bytes, Mode mode, Map<String, String> keys) implements Change {
    @Override
    public String toString() {
      return "import " + mode;
    }
  }

  /** Restores a {@link Revision}, like an import with {@link Mode#REPLACE_ALL}. */
  record Restore(long revision) implements Change {}

  /** How an import treats the existing configuration. */
  enum Mode {
    /** An instance or table that has the same name and differs is a collision. */
    ADD,
    /** An instance or table that has the same name is overwritten. */
    OVERWRITE,
    /**
     * Like {@link #OVERWRITE}, and instances that are not in the export are deleted. Only for the
     * export of a whole gateway.
     */
    REPLACE_ALL
  }
}
