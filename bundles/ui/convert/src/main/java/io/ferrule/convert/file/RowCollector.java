package io.ferrule.convert.file;

import io.ferrule.mapping.BadInput;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** Tidies the cells of one file and gathers them into sheets, within the limits on size. */
final class RowCollector {
  private static final int MAX_ROWS = 20_000;
  private static final int MAX_COLUMNS = 200;
  private static final int MAX_CELLS = 400_000;
  private static final int MAX_CELL = 500;
  private static final int MAX_CHARACTERS = 8_000_000;
  private static final Pattern SPACE = Pattern.compile("[\\p{Z}\\p{Cc}]+");
  private static final Pattern HIDDEN = Pattern.compile("[\\p{Cf}\\p{Cs}\\uFFFD]");

  private final List<SheetRow> rows = new ArrayList<>();
  private int rowCount;
  private int cellCount;
  private int characters;

  void add(int line, List<String> cells) throws BadInput {
    int width = cells.size();
    while (width > 0 && cells.get(width - 1).isBlank()) {
      width--;
    }
    if (width > MAX_COLUMNS) {
      throw new BadInput("line " + line + " has more than " + MAX_COLUMNS + " columns");
    }
    List<String> tidy = cells.stream().limit(MAX_COLUMNS).map(RowCollector::tidy).toList();
    if (tidy.stream().allMatch(String::isEmpty)) {
      return;
    }
    characters += tidy.stream().mapToInt(String::length).sum();
    cellCount += (int) tidy.stream().filter(cell -> !cell.isEmpty()).count();
    if (++rowCount > MAX_ROWS || cellCount > MAX_CELLS || characters > MAX_CHARACTERS) {
      throw new BadInput(
          "the file has more than %s rows, %s cells or %s characters; save only the registers that you need"
              .formatted(MAX_ROWS, MAX_CELLS, MAX_CHARACTERS));
    }
    rows.add(new SheetRow(line, tidy));
  }

  /** The rows that were added since the last call. */
  List<SheetRow> take() {
    List<SheetRow> taken = List.copyOf(rows);
    rows.clear();
    return taken;
  }

  /** One line of visible text, with East Asian full-width characters as ASCII. */
  static String tidy(String cell) {
    if (cell.isBlank()) {
      return "";
    }
    char[] letters = cell.substring(0, Math.min(cell.length(), MAX_CELL)).toCharArray();
    for (int index = 0; index < letters.length; index++) {
      if (letters[index] >= '\uFF01' && letters[index] <= '\uFF5E') {
        letters[index] = (char) (letters[index] - '\uFF01' + '!');
      }
    }
    String visible = HIDDEN.matcher(new String(letters)).replaceAll("");
    return Normalizer.normalize(
        SPACE.matcher(visible).replaceAll(" ").strip(), Normalizer.Form.NFC);
  }
}
