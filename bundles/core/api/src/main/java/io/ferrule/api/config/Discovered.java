package io.ferrule.api.config;

import java.util.List;

/**
 * The result of a {@link Discovery}: a device table that is valid without editing. Its cells hold
 * text from the device, so escape them before showing or exporting them.
 *
 * @param columns the header
 * @param rows one for each point, with a cell for each column; every point is read-only
 * @param notes what the user should know, such as what was left out
 * @param failure why the search ended early, leaving the rows incomplete; else empty
 */
public record Discovered(
    List<String> columns, List<List<String>> rows, List<String> notes, String failure) {
  public Discovered {
    columns = List.copyOf(columns);
    rows = rows.stream().map(List::copyOf).toList();
    notes = List.copyOf(notes);
  }
}
