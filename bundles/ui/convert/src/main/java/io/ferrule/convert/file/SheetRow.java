package io.ferrule.convert.file;

import java.util.List;

/**
 * One row that is not empty.
 *
 * @param line its line in a text file, or its row number in a workbook
 */
public record SheetRow(int line, List<String> cells) {
  /** Empty beyond the last cell. */
  public String cell(int index) {
    return index < cells.size() ? cells.get(index) : "";
  }

  public List<String> filled() {
    return cells.stream().filter(cell -> !cell.isEmpty()).toList();
  }
}
