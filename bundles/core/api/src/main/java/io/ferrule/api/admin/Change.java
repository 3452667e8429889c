package io.ferrule.api.admin;

import java.util.Map;

/** A step of a change. Names are checked when it is previewed or applied. Bytes are not copied. */
@SuppressWarnings("ArrayRecordComponent")
public sealed interface Change {
  /** Makes a port, device or server; it is a collision if it exists. */
  record Add(String pid, String name, Map<String, String> keys) implements Change {
    @Override
    public String toString() {
      return "add " + pid + "-" + name;
    }
  }

  /**
   * Sets keys of one that exists. A blank value removes its key; keys that are not given, such as a
   * password that a form does not show, stay as they are, and so do the file's comments.
   */
  record Edit(String pid, String name, Map<String, String> keys) implements Change {
    @Override
    public String toString() {
      return "edit " + pid + "-" + name;
    }
  }

  /** Deletes a port, device or server, and leaves its tables. */
  record Delete(String pid, String name) implements Change {}

  /** Makes or replaces a table. It is checked by each device and server that uses it. */
  record SaveTable(String name, byte[] bytes) implements Change {}

  /** Deletes a table, which is refused while it is in use. */
  record DeleteTable(String name) implements Change {}

  /**
   * Takes in an export. A password that it lacks is kept from the instance that it replaces.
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

  /** Goes back to a {@link Revision}, as an import that replaces all would. */
  record Restore(long revision) implements Change {}

  /** What an import does with what is there already. */
  enum Mode {
    /** An instance or table that has the same name and differs is a collision. */
    ADD,
    /** What has the same name is overwritten. */
    OVERWRITE,
    /** Other instances are also deleted. Only for the export of a whole gateway. */
    REPLACE_ALL
  }
}
