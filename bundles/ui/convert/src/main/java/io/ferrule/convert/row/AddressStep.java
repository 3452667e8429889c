package io.ferrule.convert.row;

import io.ferrule.api.table.TableSources.Answer;
import io.ferrule.convert.cell.AddressCell;
import io.ferrule.convert.cell.AddressCell.Notation;
import io.ferrule.convert.cell.AreaNames;
import io.ferrule.convert.cell.TypeName;
import io.ferrule.convert.column.ColumnRole;
import io.ferrule.convert.column.ConversionReport;
import io.ferrule.convert.column.ConvertOptions;
import io.ferrule.convert.column.ConvertOptions.Numbering;
import io.ferrule.mapping.BadInput;
import io.ferrule.mapping.Parsers;
import io.ferrule.modbus.Address;
import io.ferrule.modbus.Area;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Gives each row its area and wire address. */
final class AddressStep implements RowStep {
  private final ConvertOptions options;
  private final ConversionReport findings;
  private final Numbering numbering;
  private final boolean numberingOpen;
  private final boolean severalHeadings;
  private final boolean sunSpec;

  /** Beside 4x0001, 0x0001 is a coil and not hex. */
  private final boolean prefixes;

  private record Location(Optional<Area> area, int number) {}

  AddressStep(List<RegisterRow> rows, ConvertOptions options, ConversionReport findings) {
    this.options = options;
    this.findings = findings;
    List<AddressCell> cells = rows.stream().map(RegisterRow::address).toList();
    prefixes = cells.stream().anyMatch(cell -> cell.notation() == Notation.PREFIXED);
    severalHeadings = rows.stream().flatMap(row -> row.heading().stream()).distinct().count() > 1;
    List<AddressCell> decimal =
        cells.stream().filter(cell -> cell.notation() == Notation.DECIMAL).toList();
    Optional<Numbering> known = options.numbering().or(() -> proven(decimal));
    numberingOpen = known.isEmpty();
    numbering = known.orElseGet(() -> askForNumbering(decimal));
    sunSpec = SunSpec.isModel(rows);
    if (sunSpec
        && cells.stream().anyMatch(cell -> cell.number() == 0)
        && options.start().isEmpty()) {
      askForStart();
    }
  }

  /** Only wire addresses have a 0, and only references go beyond 65536. */
  private static Optional<Numbering> proven(List<AddressCell> decimal) {
    boolean zero = decimal.stream().anyMatch(cell -> cell.number() == 0);
    boolean large = decimal.stream().anyMatch(cell -> cell.number() > Area.SIZE);
    if (!large && (zero || decimal.isEmpty()) && (!zero || !mostlyReferences(decimal))) {
      return Optional.of(Numbering.WIRE);
    }
    boolean fromZero = decimal.stream().anyMatch(cell -> cell.number() % 100_000 == 0);
    return large && !fromZero && mostlyReferences(decimal)
        ? Optional.of(Numbering.REFERENCES)
        : Optional.empty();
  }

  private static boolean mostlyReferences(List<AddressCell> decimal) {
    return decimal.stream().filter(cell -> cell.referenceArea().isPresent()).count() * 2
        > decimal.size();
  }

  /** References count from 1, so 30000 is none. */
  private static boolean isReference(AddressCell cell) {
    return cell.referenceArea().isPresent() && Integer.parseInt(cell.digits().substring(1)) > 0;
  }

  private Numbering askForNumbering(List<AddressCell> decimal) {
    AddressCell example =
        decimal.stream().filter(AddressStep::isReference).findFirst().orElse(decimal.get(0));
    String number = example.digits();
    List<Answer> answers = new ArrayList<>();
    answers.add(new Answer("addresses=wire", number + " is sent as " + example.number()));
    answers.add(
        new Answer("addresses=one-based", number + " is sent as " + (example.number() - 1)));
    boolean references = mostlyReferences(decimal);
    example
        .referenceArea()
        .filter(any -> isReference(example))
        .ifPresent(
            area ->
                answers.add(
                    references ? 0 : 2,
                    new Answer(
                        "addresses=references",
                        number
                            + " is "
                            + area.range(Integer.parseInt(number.substring(1)) - 1, 1))));
    findings.ask("How do the sheet's addresses count?", answers);
    return references ? Numbering.REFERENCES : Numbering.WIRE;
  }

  private void askForStart() {
    String offsets = "The addresses are offsets within a SunSpec model. ";
    if (options.numbering().isPresent()) {
      findings.note(
          offsets
              + "They are used as they are. Add --start with the wire address of the model's ID.");
      return;
    }
    findings.ask(
        offsets + "At which wire address is the model's ID? Any address can be given.",
        List.of(
            new Answer("start=40070", "after a common model of length 66"),
            new Answer("start=40069", "after a common model of length 65"),
            new Answer("start=0", "use the offsets as they are")));
  }

  @Override
  public void fill(RegisterRow row) throws BadInput {
    AddressCell cell = row.address();
    Optional<Area> stated = statedArea(row);
    Location location = locate(row, stated);
    Optional<Area> own = location.area();
    int number = location.number();
    number += options.start().orElse(0);
    // While the numbering is open, the row stays, so that its other questions are found.
    if (!numberingOpen) {
      if (own.isPresent() && stated.isPresent() && !own.equals(stated)) {
        throw new BadInput(
            "the address and the function code or register type name different areas");
      }
      if (number < 0 || number >= Area.SIZE) {
        throw new BadInput("the wire address would be outside 0 to 65535");
      }
    }
    Optional<Area> certain = numberingOpen ? cell.area() : own;
    Area area = certain.or(() -> stated).orElseGet(() -> unstatedArea(row));
    row.setPlace(
        new Address(
            numberingOpen ? own.filter(any -> stated.isEmpty()).orElse(area) : area, number));
  }

  /** The wire address, and the area if the address itself gives one. */
  private Location locate(RegisterRow row, Optional<Area> stated) throws BadInput {
    AddressCell cell = row.address();
    Optional<Area> own = cell.area();
    int number = cell.number();
    if (prefixes && cell.digits().matches("0x[0-9]+")) {
      own = Optional.of(Area.COIL);
      number = Integer.parseInt(cell.digits().substring(2)) - 1;
    } else if (cell.notation() == Notation.PREFIXED) {
      number--;
    } else if (cell.notation() == Notation.HEX) {
      boolean oneBased = options.numbering().equals(Optional.of(Numbering.ONE_BASED));
      number -= oneBased ? 1 : 0;
      if (options.numbering().isEmpty()) {
        findings.note(
            "Hex addresses are read as wire addresses. If they count from 1, add --addresses one-based.");
      }
    } else if (cell.notation() == Notation.DECIMAL && numbering == Numbering.REFERENCES) {
      own = cell.referenceArea();
      number = (own.isPresent() ? Integer.parseInt(cell.digits().substring(1)) : number) - 1;
      own = own.or(() -> shortReference(row, stated));
      if (own.isEmpty() && !numberingOpen) {
        throw new BadInput("the address is not a reference such as 40001");
      }
    } else if (cell.notation() == Notation.DECIMAL && numbering == Numbering.ONE_BASED) {
      number--;
    }
    return new Location(own, number);
  }

  /** A spreadsheet strips the zeros of the coil reference 00017. */
  private static Optional<Area> shortReference(RegisterRow row, Optional<Area> stated) {
    boolean bool =
        TypeName.parse(row.text(ColumnRole.TYPE))
            .filter(type -> type.family() == TypeName.Family.BOOL)
            .isPresent();
    return row.address().digits().length() >= 5
        ? Optional.empty()
        : stated.or(() -> Optional.of(Area.COIL).filter(any -> bool && row.address().bit() < 0));
  }

  private static Optional<Area> statedArea(RegisterRow row) throws BadInput {
    boolean prefix = row.columns().has(ColumnRole.AREA_PREFIX);
    String text = row.text(prefix ? ColumnRole.AREA_PREFIX : ColumnRole.AREA);
    Optional<Area> area = prefix ? AreaNames.ofPrefix(text) : AreaNames.parse(text);
    if (area.isEmpty() && !text.isEmpty()) {
      throw new BadInput(
          BadInput.quote(text) + " is not a function code or register type that Ferrule knows");
    }
    return area;
  }

  private Area unstatedArea(RegisterRow row) {
    if (row.heading().isPresent() && (severalHeadings || options.area().isEmpty())) {
      Area area = row.heading().get();
      findings.note(row.line(), "in the area " + Parsers.word(area) + ", as the heading says");
      return area;
    }
    if (options.area().isEmpty() && !sunSpec) {
      findings.ask(
          "Which area are the rows in that do not name one?"
              + (numberingOpen && numbering == Numbering.REFERENCES
                  ? " References need no answer."
                  : ""),
          List.of(
              new Answer("area=holding", "holding registers, function 3"),
              new Answer("area=input", "input registers, function 4"),
              new Answer("area=coil", "coils, function 1"),
              new Answer("area=discrete", "discrete inputs, function 2")));
    }
    return options.area().orElse(Area.HOLDING);
  }
}
