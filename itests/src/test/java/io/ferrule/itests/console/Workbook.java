package io.ferrule.itests.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Writes an XLSX file with one sheet. */
final class Workbook {
  private static final String OFFICE =
      "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

  private Workbook() {}

  /** Each row is its cells with commas between them. */
  static Path write(Path file, String... rows) throws IOException {
    Map<String, String> parts =
        Map.of(
            "[Content_Types].xml",
            "<Types><Override PartName=\"/xl/workbook.xml\" ContentType=\"application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml\"/></Types>",
            "xl/workbook.xml",
            "<workbook xmlns:r=\"%s\"><sheets><sheet name=\"Registers\" sheetId=\"1\" r:id=\"s1\"/></sheets></workbook>"
                .formatted(OFFICE),
            "xl/_rels/workbook.xml.rels",
            "<Relationships><Relationship Id=\"s1\" Type=\"%s/worksheet\" Target=\"worksheets/sheet1.xml\"/></Relationships>"
                .formatted(OFFICE),
            "xl/worksheets/sheet1.xml",
            sheet(rows));
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(file))) {
      for (Map.Entry<String, String> part : parts.entrySet()) {
        zip.putNextEntry(new ZipEntry(part.getKey()));
        zip.write(part.getValue().getBytes(UTF_8));
      }
    }
    return file;
  }

  private static String sheet(String... rows) {
    StringBuilder xml = new StringBuilder("<worksheet><sheetData>");
    for (int number = 1; number <= rows.length; number++) {
      xml.append("<row r=\"").append(number).append("\">");
      char column = 'A';
      for (String cell : rows[number - 1].split(",", -1)) {
        String form =
            cell.matches("[0-9]+")
                ? "<c r=\"%s%s\"><v>%s</v></c>"
                : "<c r=\"%s%s\" t=\"inlineStr\"><is><t>%s</t></is></c>";
        xml.append(form.formatted(column++, number, cell));
      }
      xml.append("</row>");
    }
    return xml + "</sheetData></worksheet>";
  }
}
