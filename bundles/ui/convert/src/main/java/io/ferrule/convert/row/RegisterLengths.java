package io.ferrule.convert.row;

import io.ferrule.convert.cell.AddressCell;
import io.ferrule.convert.cell.CellWords;
import io.ferrule.convert.cell.NumberCell;
import io.ferrule.convert.cell.TypeName;
import io.ferrule.convert.cell.TypeName.Family;
import io.ferrule.convert.column.ColumnRole;
import io.ferrule.modbus.Address;
import io.ferrule.modbus.Area;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;

/** Works out from the whole sheet what its lengths count: registers, bytes, bits or values. */
final class RegisterLengths {
  /** Stands for a column that counts values, and so says nothing of one value's size. */
  private static final int VALUES = 0;

  private final NavigableSet<Address> starts =
      new TreeSet<>(Comparator.comparing(Address::area).thenComparingInt(Address::offset));
  private final int bitsPerUnit;
  private final int bytesPerStringUnit;

  RegisterLengths(List<RegisterRow> rows) {
    rows.forEach(row -> starts.add(row.place()));
    bitsPerUnit = findBitsPerUnit(rows);
    bytesPerStringUnit = findStringUnit(rows);
  }

  /** The registers that the row says it takes; 0 if it does not say. */
  int registers(RegisterRow row) {
    int end =
        AddressCell.parse(row.text(ColumnRole.END), row.columns().hasHexAddresses())
            .map(last -> last.number() - row.address().number() + 1)
            .orElse(0);
    if (row.address().registers() > 0 || end > 0) {
      return row.address().registers() > 0 ? row.address().registers() : end;
    }
    String text = row.text(ColumnRole.LENGTH).toLowerCase(Locale.ROOT);
    int unit = text.contains("byte") ? 8 : text.contains("bit") ? 1 : bitsPerUnit;
    return (stated(row) * unit + 15) / 16;
  }

  /** How many values the row has, if the column counts values; else 1. */
  int values(RegisterRow row) {
    return bitsPerUnit == VALUES ? Math.max(1, stated(row)) : 1;
  }

  /** The bytes in each unit of string[6]: 2 if it counts registers, or 0 if nothing shows it. */
  int bytesPerStringUnit() {
    return bytesPerStringUnit;
  }

  private static int stated(RegisterRow row) {
    return NumberCell.count(
            row.text(ColumnRole.LENGTH).replaceFirst("(?i) ?(words?|reg\\w*|bytes?|bits?)$", ""))
        .orElse(0);
  }

  /** The rows whose type has a size decide. Without any, the title does, or the next address. */
  private int findBitsPerUnit(List<RegisterRow> rows) {
    Map<Integer, Integer> votes = new HashMap<>();
    String title = "";
    boolean overlaps = false;
    for (RegisterRow row : rows) {
      int length = stated(row);
      int size =
          TypeName.parse(row.text(ColumnRole.TYPE))
              .filter(type -> type.family() != Family.TEXT)
              .map(type -> type.family() == Family.FLOAT ? Math.max(32, type.size()) : type.size())
              .orElse(0);
      if (length > 0 && size >= 16) {
        votes.merge(size / length, 1, Integer::sum);
        votes.merge(VALUES, length == 1 ? 1 : 0, Integer::sum);
      }
      title = length > 0 ? CellWords.key(row.columns().title(ColumnRole.LENGTH)) : title;
      overlaps |= length > 1 && gap(row) * 2 == length;
    }
    int best = title.contains("byte") ? 8 : title.contains("bit") ? 1 : 16;
    if (votes.isEmpty() && overlaps && !title.matches(".*(reg|word).*")) {
      return 8;
    }
    for (int unit :
        title.matches("count|cnt|quantity|qty") ? List.of(16, 8, VALUES) : List.of(16, 8, 1)) {
      best = votes.getOrDefault(unit, 0) > votes.getOrDefault(best, 0) ? unit : best;
    }
    return best;
  }

  private int findStringUnit(List<RegisterRow> rows) {
    int asRegisters = 0;
    int asCharacters = 0;
    for (RegisterRow row : rows) {
      int size =
          TypeName.parse(row.text(ColumnRole.TYPE))
              .filter(type -> type.family() == Family.TEXT)
              .map(TypeName::size)
              .orElse(0);
      asRegisters += size > 1 && gap(row) == size ? 1 : 0;
      asCharacters += size > 1 && gap(row) < size ? 1 : 0;
    }
    // Room after a string proves little, so registers need more than one row to show it.
    return asRegisters > 1 + 4 * asCharacters ? 2 : asCharacters > asRegisters ? 1 : 0;
  }

  /** The distance to the next address that has a row. */
  private int gap(RegisterRow row) {
    Address next = starts.higher(row.place());
    return next == null || next.area() != row.place().area()
        ? Area.SIZE
        : next.offset() - row.place().offset();
  }
}
