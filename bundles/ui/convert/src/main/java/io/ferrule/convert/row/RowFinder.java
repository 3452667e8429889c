package io.ferrule.convert.row;

import io.ferrule.api.table.TableSources.Answer;
import io.ferrule.convert.cell.AddressCell;
import io.ferrule.convert.cell.AreaNames;
import io.ferrule.convert.cell.Words;
import io.ferrule.convert.column.Columns;
import io.ferrule.convert.column.ConvertOptions;
import io.ferrule.convert.column.Findings;
import io.ferrule.convert.column.Role;
import io.ferrule.convert.column.Section;
import io.ferrule.convert.file.Sheet;
import io.ferrule.convert.file.SheetRow;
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
  private final Findings findings;
  private final List<RegisterRow> rows = new ArrayList<>();
  private Optional<Area> heading;

  private RowFinder(Sheet sheet, ConvertOptions options, Findings findings) {
    this.options = options;
    this.findings = findings;
    heading = AreaNames.inHeading(sheet.name());
  }

  static List<RegisterRow> find(
      Sheet sheet, List<Section> sections, ConvertOptions options, Findings findings) {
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

  private void read(Section section, Sheet sheet) {
    Columns columns = new Columns(section, options, findings);
    heading = AreaNames.inHeading(columns.title(Role.ADDRESS)).or(() -> heading);
    // Some programs write every number as 40001.0. That is not bit 0.
    boolean fractions =
        section.rows().stream()
            .map(row -> columns.text(row, Role.ADDRESS))
            .allMatch(text -> text.isEmpty() || text.matches("[0-9]+[.,]00?"));
    String above = "";
    for (SheetRow row : section.rows()) {
      String own = columns.text(row, Role.ADDRESS);
      // The bits of a register often stand below its address, which is given once.
      String text = own.isEmpty() && !columns.text(row, Role.BIT).isEmpty() ? above : own;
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
      } else if (RESERVED.matcher(Words.key(columns.text(row, Role.NAME))).matches()
          || Words.key(columns.text(row, Role.TYPE)).equals("pad")) {
        findings.leaveOut(row.line(), "reserved");
      } else {
        rows.add(new RegisterRow(row, columns, address.get(), heading));
      }
    }
  }

  private static boolean isSum(SheetRow row, Section section, Columns columns) {
    return row.line() == section.rows().get(section.rows().size() - 1).line()
        && columns.has(Role.TYPE)
        && columns.text(row, Role.TYPE).isEmpty()
        && row.cell(0).matches("(?i)total|sum");
  }

  private static boolean isShifted(SheetRow row, Section section) {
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
            .map(row -> row.text(Role.UNIT_ID))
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
          if (!List.of("", chosen).contains(row.text(Role.UNIT_ID))) {
            throw new BadInput("for another unit");
          }
        });
  }
}
