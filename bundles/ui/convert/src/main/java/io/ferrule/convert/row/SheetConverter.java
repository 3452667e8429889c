package io.ferrule.convert.row;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ferrule.api.table.TableSources.Answer;
import io.ferrule.api.table.TableSources.ConvertedSheet;
import io.ferrule.convert.column.ConversionReport;
import io.ferrule.convert.column.ConvertOptions;
import io.ferrule.convert.column.SheetSection;
import io.ferrule.convert.file.CsvFile;
import io.ferrule.convert.file.UserFiles;
import io.ferrule.convert.file.Worksheet;
import io.ferrule.convert.file.XlsxFile;
import io.ferrule.mapping.BadInput;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * Converts one file. A step that meets an open question goes on with a stand-in answer, so that all
 * questions are found in one run; no table is made then.
 */
public final class SheetConverter {
  private static final int MAX_BYTES = UserFiles.MAX_BYTES;

  private final ConvertOptions options;
  private final ConversionReport findings = new ConversionReport();
  private List<String> sheetNames = List.of();

  private SheetConverter(ConvertOptions options) {
    this.options = options;
  }

  public static ConvertedSheet convert(byte[] file, ConvertOptions options) {
    SheetConverter converter = new SheetConverter(options);
    try {
      return converter.result(converter.table(converter.read(file)), "");
    } catch (BadInput bad) {
      return converter.result("", String.valueOf(bad.getMessage()));
    }
  }

  private ConvertedSheet result(String table, String error) {
    return new ConvertedSheet(
        table,
        error,
        error.isEmpty() ? findings.questions() : List.of(),
        findings.leftOut(),
        findings.notes(),
        sheetNames);
  }

  private Worksheet read(byte[] file) throws BadInput {
    if (file.length > MAX_BYTES) {
      throw new BadInput(
          "the file is larger than " + (MAX_BYTES >> 20) + " MiB; save the one sheet as CSV");
    }
    return switch (HexFormat.of().formatHex(file, 0, Math.min(4, file.length))) {
      case "504b0304" -> choose(XlsxFile.read(file));
      case "d0cf11e0" ->
          throw new BadInput("this is an old .xls file, or has a password; save it as XLSX or CSV");
      case "25504446" ->
          throw new BadInput("this is a PDF; copy its register table into a spreadsheet");
      default -> CsvFile.read(file, row -> SheetSection.headerScore(row, options), findings::note);
    };
  }

  private Worksheet choose(List<Worksheet> sheets) throws BadInput {
    sheetNames = sheets.stream().map(Worksheet::name).toList();
    Optional<String> wanted = options.text("sheet").map(ConvertOptions::comparable);
    List<Worksheet> possible =
        sheets.stream()
            .filter(
                sheet ->
                    wanted.isPresent()
                        ? wanted.get().equals(ConvertOptions.comparable(sheet.name()))
                        : !SheetSection.find(sheet, options).isEmpty())
            .toList();
    if (possible.isEmpty() && wanted.isEmpty()) {
      possible =
          sheets.stream().filter(sheet -> !SheetSection.findByShape(sheet).isEmpty()).toList();
    }
    if (possible.isEmpty()) {
      throw new BadInput(
          (wanted.isPresent() ? "there is no such sheet" : "no sheet has a row of column titles")
              + "; the sheets are "
              + sheetNames.stream().map(BadInput::quote).collect(Collectors.joining(", ")));
    }
    if (possible.size() > 1 && wanted.isEmpty()) {
      findings.ask(
          "Which sheet has the registers?",
          possible.stream()
              .map(sheet -> new Answer("sheet=" + sheet.name(), sheet.rows().size() + " rows"))
              .toList());
    } else if (sheets.size() > 1) {
      findings.note("Only the sheet " + BadInput.quote(possible.get(0).name()) + " is read.");
    }
    return possible.get(0);
  }

  private String table(Worksheet sheet) throws BadInput {
    if (!sheet.defect().isEmpty()) {
      throw new BadInput(sheet.defect());
    }
    List<SheetSection> sections = SheetSection.find(sheet, options);
    sections = sections.isEmpty() ? SheetSection.findByShape(sheet) : sections;
    if (sections.isEmpty()) {
      throw new BadInput(
          "found no column titles with rows below them; add a first row such as name,address,type");
    }
    for (String title : SheetSection.unknownTitles(sections, options)) {
      findings.note("--column: the sheet has no column " + BadInput.quote(title) + ".");
    }
    List<RegisterRow> rows = RowFinder.find(sheet, sections, options, findings);
    RowStep.apply(rows, findings, new NameStep(rows, findings));
    RowStep.apply(rows, findings, new AddressStep(rows, options, findings));
    RowStep.apply(rows, findings, new TypeStep(rows, options, findings));
    TableBuilder.checkSize(rows);
    RowStep.apply(rows, findings, new OrderStep(rows, options, findings));
    RowStep.apply(rows, findings, new ScaleStep(rows, options, findings));
    RowStep.apply(rows, findings, new AccessStep(options, findings));
    if (SunSpec.isModel(rows)) {
      rows.forEach(SunSpec::addMissing);
    }
    if (!findings.questions().isEmpty()) {
      return "";
    }
    String table = TableBuilder.build(rows, findings);
    if (table.getBytes(UTF_8).length > MAX_BYTES) {
      throw new BadInput("the table would be larger than " + (MAX_BYTES >> 20) + " MiB");
    }
    return table;
  }
}
