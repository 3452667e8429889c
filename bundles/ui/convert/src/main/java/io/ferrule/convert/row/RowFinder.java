package io.ferrule.convert.row;

import io.ferrule.api.table.TableSources.Answer;
import io.ferrule.convert.cell.AddressCell;
import io.ferrule.convert.cell.AreaNames;
import io.ferrule.convert.cell.CellWords;
import io.ferrule.convert.column.ColumnRole;
import io.ferrule.convert.column.ConversionReport;
import io.ferrule.convert.column.ConvertOptions;
import io.ferrule.convert.column.SheetColumns;
import io.ferrule.convert.column.SheetSection;
import io.ferrule.convert.file.SheetRow;
import io.ferrule.convert.file.Worksheet;
import io.ferrule.mapping.BadInput;
import io.ferrule.modbus.Area;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Picks the rows of a sheet that describe a register, and reports the others. */
final class RowFinder {
  private static final Pattern RESERVED =
      Pattern.compile("(reserved?|reserviert|spare|unused|notused|pad|保留|预留)[0-9]*");

  private final ConvertOptions options;
  private final ConversionReport findings;
  private final List<RegisterRow> rows = new ArrayList<>();
  private Optional<Area> heading;

  private RowFinder(Worksheet sheet, ConvertOptions options, ConversionReport findings) {
    this.options = options;
    this.findings = findings;
    heading = AreaNames.inHeading(sheet.name());
  }

  static List<RegisterRow> find(
      Worksheet sheet,
      List<SheetSection> sections,
      ConvertOptions options,
      ConversionReport findings) {
    RowFinder finder = new RowFinder(sheet, options, findings);
    for (SheetRow row : sheet.rows()) {
      if (row.line() < sections.get(0).line()) {
        finder.skip(row, "above the column titles");
      }
    }
    sections.forEach(section -> finder.read(section, sheet));
    finder.keepOneUnit();
    return finder.rows;
  }

  private void read(SheetSection section, Worksheet sheet) {
    SheetColumns columns = new SheetColumns(section, options, findings);
    heading = AreaNames.inHeading(columns.title(ColumnRole.ADDRESS)).or(() -> heading);
    // Some programs write every number as 40001.0. That is not bit 0.
    boolean fractions =
        section.rows().stream()
            .map(row -> columns.text(row, ColumnRole.ADDRESS))
            .allMatch(text -> text.isEmpty() || text.matches("[0-9]+[.,]00?"));
    String above = "";
    for (SheetRow row : section.rows()) {
      String own = columns.text(row, ColumnRole.ADDRESS);
      // The bits of a register often stand below its address, which is given once.
      String text = own.isEmpty() && !columns.text(row, ColumnRole.BIT).isEmpty() ? above : own;
      above = text;
      Optional<AddressCell> address =
          AddressCell.parse(
              fractions ? text.replaceFirst("[.,]0+$", "") : text, columns.hasHexAddresses());
      if (row.cell(0).matches("#(?![0-9]).*")) {
        skip(row, "a comment");
      } else if (text.isEmpty() || (row.filled().size() == 1 && address.isEmpty())) {
        skip(row, "no address");
      } else if (address.isEmpty()) {
        skip(row, "the address is not a number or a range that Ferrule knows");
      } else if (sheet.name().isEmpty() && isShifted(row, section)) {
        skip(row, "more cells than titles; put quotes around text that holds the separator");
      } else if (isSum(row, section, columns)) {
        findings.leaveOut(row.line(), "a sum of the rows above");
      } else if (RESERVED.matcher(CellWords.key(columns.text(row, ColumnRole.NAME))).matches()
          || CellWords.key(columns.text(row, ColumnRole.TYPE)).equals("pad")) {
        findings.leaveOut(row.line(), "reserved");
      } else {
        rows.add(new RegisterRow(row, columns, address.get(), heading));
      }
    }
  }

  private static boolean isSum(SheetRow row, SheetSection section, SheetColumns columns) {
    return row.line() == section.rows().get(section.rows().size() - 1).line()
        && columns.has(ColumnRole.TYPE)
        && columns.text(row, ColumnRole.TYPE).isEmpty()
        && row.cell(0).matches("(?i)total|sum");
  }

  private static boolean isShifted(SheetRow row, SheetSection section) {
    return row.cells().stream().skip(section.headerWidth()).anyMatch(cell -> !cell.isEmpty());
  }

  private void skip(SheetRow row, String cause) {
    findings.leaveOut(row.line(), cause);
    if (row.filled().size() <= 2) {
      heading = AreaNames.inHeading(String.join(" ", row.filled())).or(() -> heading);
    }
  }

  /** A table describes one unit, and an export of another program may hold several. */
  private void keepOneUnit() {
    List<String> units =
        rows.stream()
            .map(row -> row.text(ColumnRole.UNIT_ID))
            .filter(unit -> !unit.isEmpty())
            .distinct()
            .toList();
    if (units.isEmpty()) {
      return;
    }
    if (units.size() > 1 && options.text("unit").isEmpty()) {
      findings.ask(
          "The sheet has rows for several units. Which is this table for?",
          units.stream()
              .limit(256)
              .map(unit -> new Answer("unit=" + unit, "unit " + unit))
              .toList());
    }
    String chosen = options.text("unit").orElse(units.get(0));
    findings.note(
        "The rows are for unit " + BadInput.quote(chosen) + ". Set the device's key unit.");
    RowStep.apply(
        rows,
        findings,
        row -> {
          if (!List.of("", chosen).contains(row.text(ColumnRole.UNIT_ID))) {
            throw new BadInput("for another unit");
          }
        });
  }
}
