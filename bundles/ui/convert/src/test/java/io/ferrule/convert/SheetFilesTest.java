package io.ferrule.convert;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.table.TableSources.Answer;
import io.ferrule.api.table.TableSources.ConvertedSheet;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Workbooks, and files that must be refused. */
class SheetFilesTest {
  private static final String MAP =
      "name,address,type,factor\na,0,u16,0.10000000000000001\nb,1,u16,1.125";

  @Test
  void theOneSheetWithRegistersIsReadWithItsNumbersAsShown() {
    ConvertedSheet result =
        Sheets.convert(
            Sheets.workbook("Notes", "Read this", "Map", MAP), "area=input factor=multiplies");

    assertThat(Sheets.table(result))
        .isEqualTo("name,address,type,scale\na,input:0,uint16,0.1\nb,input:1,uint16,1.1250\n");
    assertThat(result.sheets()).containsExactly("Notes", "Map");
  }

  @Test
  void ofSeveralSheetsWithRegistersTheUserChooses() {
    byte[] book = Sheets.workbook("Map", MAP, "Input registers", "name,address,type\nc,0,s16");

    assertThat(Sheets.convert(book, "").questions().get(0).answers())
        .extracting(Answer::option)
        .containsExactly("sheet=Map", "sheet=Input registers");
    assertThat(Sheets.table(Sheets.convert(book, "sheet=input~registers")))
        .contains("c,input:0,int16");
    assertThat(Sheets.convert(book, "sheet=x").error()).contains("no such sheet", "\"Map\"");
  }

  @Test
  void anXmlEntityIsRefusedAndItsFileIsNotRead(@TempDir Path folder) throws IOException {
    Path secret = Files.writeString(folder.resolve("other.txt"), "private");
    String xml =
        "<!DOCTYPE w [<!ENTITY e SYSTEM \"%s\">]><worksheet><sheetData><row r=\"1\"><c r=\"A1\" t=\"inlineStr\"><is><t>&e;</t></is></c></row></sheetData></worksheet>"
            .formatted(secret.toUri());

    ConvertedSheet result = Sheets.convert(Sheets.workbook(Map.of("Map", xml)), "");

    assertThat(result.error()).contains("XML entities");
    assertThat(result.toString()).doesNotContain("private");
  }

  @Test
  void aSmallWorkbookThatWouldNeedMuchMemoryIsRefused() {
    byte[] packed =
        Sheets.workbook(Map.of("Map", "<worksheet>" + " ".repeat(25 << 20) + "</worksheet>"));
    String far =
        "<worksheet><sheetData><row r=\"1\"><c r=\"ZZZZZZ1\"><v>1</v></c></row></sheetData></worksheet>";

    assertThat(packed.length).isLessThan(100_000);
    assertThat(Sheets.convert(packed, "").error()).contains("unpacks to more than 24 MiB");
    assertThat(Sheets.convert(Sheets.workbook(Map.of("Map", far)), "").error())
        .contains("outside any sheet");
  }

  @Test
  void filesBeyondTheLimitsAreRefused() {
    assertThat(Sheets.convert(new byte[(8 << 20) + 1], "").error()).contains("larger than 8 MiB");
    assertThat(Sheets.convert("name,address\n" + "a,1\n".repeat(20_000), "").error())
        .contains("more than 20000 rows");
    assertThat(Sheets.convert("name,address" + ",x".repeat(200), "").error())
        .contains("more than 200 columns");
  }

  @Test
  void aFileThatIsNoSheetIsNamedForWhatItIs() {
    assertThat(Sheets.convert("%PDF-1.7", "").error()).contains("PDF");
    assertThat(Sheets.convert(HexFormat.of().parseHex("d0cf11e0a1b1"), "").error())
        .contains(".xls");
    assertThat(Sheets.convert(Arrays.copyOf(Sheets.workbook("Map", MAP), 300), "").error())
        .contains("damaged");
    assertThat(Sheets.convert("", "").error()).contains("no column titles");
    assertThat(Sheets.convert("name,address,type\n\"a,0,u16\nb,1,u16\n", "").error())
        .isEqualTo("a quote in line 2 is not closed");
  }
}
