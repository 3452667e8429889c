package io.ferrule.convert.row;

import io.ferrule.api.table.TableSources.Answer;
import io.ferrule.convert.cell.TypeName;
import io.ferrule.convert.cell.TypeName.Family;
import io.ferrule.convert.column.ColumnRole;
import io.ferrule.convert.column.ConversionReport;
import io.ferrule.convert.column.ConvertOptions;
import io.ferrule.mapping.BadInput;
import io.ferrule.modbus.Address;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Reads values that take only some bits of a register. */
final class BitFields {
  private static final Pattern BITS =
      Pattern.compile(
          "(?i)(?:bits?|b)? ?([0-9]{1,2})(?:[.,]0)?(?: ?(?:[-~–:]|\\.\\.|to) ?(?:bit|b)? ?([0-9]{1,2}))?");

  private final ConvertOptions options;
  private final ConversionReport findings;
  private final Map<Address, List<RegisterRow>> byPlace;
  private final boolean byteOffsets;

  BitFields(List<RegisterRow> rows, ConvertOptions options, ConversionReport findings) {
    this.options = options;
    this.findings = findings;
    byPlace = rows.stream().collect(Collectors.groupingBy(RegisterRow::place));
    byteOffsets = rows.stream().anyMatch(row -> row.address().bitOffset() && isNarrow(row));
  }

  static boolean isGiven(RegisterRow row) {
    return row.address().bit() >= 0 || !row.text(ColumnRole.BIT).isEmpty();
  }

  /** Sets the row's bits, if it has any, and returns the type that holds them. */
  TypeName apply(RegisterRow row, TypeName type) throws BadInput {
    boolean narrow = isNarrow(type);
    int low = row.address().bit();
    int high = -1;
    if (!row.text(ColumnRole.BIT).isEmpty()) {
      Matcher bits = BITS.matcher(row.text(ColumnRole.BIT));
      if (!bits.matches()) {
        throw new BadInput("the bit is not a number or a range such as 8-15");
      }
      int first = Integer.parseInt(bits.group(1));
      int last = bits.group(2) == null ? first : Integer.parseInt(bits.group(2));
      low = Math.min(first, last);
      high = bits.group(2) == null ? -1 : Math.max(first, last);
    }
    if (low < 0) {
      if (!narrow || (type.size() == 8 && !byteOffsets && !isShared(row))) {
        return type;
      }
      low = 0;
    }
    high = high >= 0 ? high : narrow ? low + type.size() - 1 : low;
    setBits(row, low, high);
    return narrow ? new TypeName(type.family(), 16, type.order()) : type;
  }

  private void setBits(RegisterRow row, int low, int high) {
    int flip = byteOffsets && low / 8 == high / 8 && high < 16 && highByteFirst() ? 8 : 0;
    row.set("bit", low == high ? String.valueOf(low ^ flip) : (low ^ flip) + ".." + (high ^ flip));
  }

  /** Whether another row has the rest of the register. */
  private boolean isShared(RegisterRow row) throws BadInput {
    List<RegisterRow> here = byPlace.getOrDefault(row.place(), List.of());
    if (here.stream()
        .limit(32)
        .anyMatch(other -> !other.equals(row) && !isGiven(other) && isNarrow(other))) {
      throw new BadInput("two bytes share a register, and the sheet does not say which is which");
    }
    return here.size() > 1;
  }

  private boolean highByteFirst() {
    if (options.text("first-byte").isEmpty()) {
      findings.ask(
          "Some registers hold two values, and the second is marked .b8. Which byte has the first?",
          List.of(
              new Answer("first-byte=high", "the high byte, so .b8 is the low byte"),
              new Answer("first-byte=low", "the low byte, so .b8 is the high byte")));
    }
    return options.text("first-byte").equals(Optional.of("high"));
  }

  private static boolean isNarrow(RegisterRow row) {
    return TypeName.parse(row.text(ColumnRole.TYPE)).filter(BitFields::isNarrow).isPresent();
  }

  private static boolean isNarrow(TypeName type) {
    return type.family() != Family.TEXT && type.size() > 1 && type.size() < 16;
  }
}
