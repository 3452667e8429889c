package io.ferrule.convert;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.table.TableSources.ConvertedSheet;
import io.ferrule.api.table.TableSources.Question;
import io.ferrule.convert.column.ConvertOptions;
import io.ferrule.convert.row.SheetConverter;
import io.ferrule.mapping.BadInput;
import io.ferrule.mapping.DeviceRow;
import io.ferrule.mapping.DeviceTable;
import io.ferrule.modbus.Address;
import io.ferrule.modbus.ModbusSyntax;
import io.ferrule.testkit.TestSettings;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Converts sheets for the tests, and reads the resulting tables as the Modbus master does. */
final class Sheets {
  private Sheets() {}

  /** The options are separated by spaces; ~ stands for a space within one. */
  static ConvertedSheet convert(byte[] file, String options) {
    List<String> list =
        Stream.of(options.split(" ", -1))
            .filter(it -> !it.isEmpty())
            .map(it -> it.replace('~', ' '))
            .toList();
    return convert(file, list);
  }

  static ConvertedSheet convert(byte[] file, List<String> options) {
    try {
      return SheetConverter.convert(file, new ConvertOptions(options));
    } catch (BadInput bad) {
      throw new AssertionError(options + ": " + bad.getMessage(), bad);
    }
  }

  static ConvertedSheet convert(String text, String options) {
    return convert(text.getBytes(UTF_8), options);
  }

  /** The table of a conversion that has no error and no question. It loads with no warning. */
  static String table(ConvertedSheet result) {
    assertThat(result.error()).isEmpty();
    assertThat(result.questions()).isEmpty();
    rows(result.table());
    return result.table();
  }

  static List<DeviceRow<Address>> rows(String table) {
    TestSettings settings = new TestSettings("t").withTable(table);
    List<DeviceRow<Address>> rows = DeviceTable.readWithExponents(settings, new ModbusSyntax(0));
    assertThat(settings.problems()).as(table).isEmpty();
    return rows;
  }

  static DeviceRow<Address> rowAt(String table, String address) {
    return rows(table).stream()
        .filter(row -> row.info().address().equals(address))
        .findFirst()
        .orElseThrow();
  }

  /** The value and unit that these bytes on the wire give. */
  static String reading(DeviceRow<Address> row, String hex) throws BadInput {
    return (row.conversion().decode(HexFormat.of().parseHex(hex), 0) + " " + row.info().unit())
        .strip();
  }

  static List<String> asked(ConvertedSheet result) {
    return result.questions().stream().map(Question::option).toList();
  }

  /** Gives each question its first answer until none is left. */
  static ConvertedSheet withFirstAnswers(byte[] file) {
    List<String> options = new ArrayList<>();
    ConvertedSheet result = convert(file, options);
    while (!result.questions().isEmpty()) {
      List<String> answers =
          result.questions().stream().map(it -> it.answers().get(0).option()).toList();
      assertThat(options)
          .as("a question that was answered is asked again")
          .doesNotContainAnyElementsOf(answers);
      options.addAll(answers);
      result = convert(file, options);
    }
    return result;
  }

  /** A workbook. Each sheet's rows are lines, with commas between cells. */
  static byte[] workbook(String... namesAndRows) {
    Map<String, String> sheets = new LinkedHashMap<>();
    for (int at = 0; at < namesAndRows.length; at += 2) {
      StringBuilder xml = new StringBuilder("<worksheet><sheetData>");
      int number = 0;
      for (String line : namesAndRows[at + 1].lines().toList()) {
        xml.append("<row r=\"").append(++number).append("\">");
        char column = 'A';
        for (String cell : line.split(",", -1)) {
          xml.append(
              (cell.matches("[0-9][0-9.E-]*")
                      ? "<c r=\"%s%s\"><v>%s</v></c>"
                      : "<c r=\"%s%s\" t=\"inlineStr\"><is><t>%s</t></is></c>")
                  .formatted(column++, number, cell));
        }
        xml.append("</row>");
      }
      sheets.put(namesAndRows[at], xml + "</sheetData></worksheet>");
    }
    return workbook(sheets);
  }

  static byte[] workbook(Map<String, String> xmlByName) {
    String office = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    Map<String, String> parts = new LinkedHashMap<>();
    StringBuilder sheets = new StringBuilder();
    StringBuilder links = new StringBuilder();
    xmlByName.forEach(
        (name, xml) -> {
          int id = parts.size() + 1;
          sheets.append("<sheet name=\"%s\" sheetId=\"%s\" r:id=\"s%s\"/>".formatted(name, id, id));
          links.append(
              "<Relationship Id=\"s%s\" Type=\"%s/worksheet\" Target=\"worksheets/sheet%s.xml\"/>"
                  .formatted(id, office, id));
          parts.put("xl/worksheets/sheet" + id + ".xml", xml);
        });
    parts.put(
        "[Content_Types].xml",
        "<Types><Override PartName=\"/xl/workbook.xml\" ContentType=\"application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml\"/></Types>");
    parts.put(
        "xl/workbook.xml",
        "<workbook xmlns:r=\"%s\"><sheets>%s</sheets></workbook>".formatted(office, sheets));
    parts.put("xl/_rels/workbook.xml.rels", "<Relationships>" + links + "</Relationships>");
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (Map.Entry<String, String> part : parts.entrySet()) {
        zip.putNextEntry(new ZipEntry(part.getKey()));
        zip.write(part.getValue().getBytes(UTF_8));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }
}
