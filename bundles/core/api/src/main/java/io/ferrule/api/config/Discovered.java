package io.ferrule.api.config;

import java.util.List;

/**
 * What a {@link Discovery} found, as a device's table that is valid as it stands. Its cells hold
 * the device's own text, so whoever shows or exports them escapes them.
 *
 * @param columns the header
 * @param rows one for each point, with a cell for each column; every point is read-only
 * @param notes what the user should know, such as what was left out
 * @param failure why the search ended early, and the rows are not all; else empty
 */
public record Discovered(
    List<String> columns, List<List<String>> rows, List<String> notes, String failure) {
  public Discovered {
    columns = List.copyOf(columns);
    rows = rows.stream().map(List::copyOf).toList();
    notes = List.copyOf(notes);
  }
}
