package io.ferrule.api.admin;

import java.util.List;

/**
 * A ZIP file of .cfg files and tables, with the version of its format.
 *
 * @param fileName a name to save it under, of ASCII letters, digits, dots and hyphens
 * @param remarks what the user should know, such as that a password was left out
 */
@SuppressWarnings("ArrayRecordComponent")
public record Export(String fileName, byte[] bytes, List<String> remarks) {
  public Export {
    remarks = List.copyOf(remarks);
  }
}
