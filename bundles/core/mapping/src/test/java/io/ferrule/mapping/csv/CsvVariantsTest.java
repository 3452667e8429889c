package io.ferrule.mapping.csv;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.point.Access;
import io.ferrule.api.point.PointInfo;
import io.ferrule.api.point.ValueType;
import io.ferrule.mapping.DeviceRow;
import io.ferrule.mapping.DeviceTable;
import io.ferrule.mapping.RegisterSyntax;
import io.ferrule.mapping.TestTables;
import io.ferrule.testkit.Hex;
import io.ferrule.testkit.TestSettings;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** One table, as editors and spreadsheets save it. */
class CsvVariantsTest {
  private static final String PLAIN =
      """
      name,address,type,scale,unit,access,max,description
      Außen,0,int16,0.1,°C,r,,Outside air
      power,2,float32,1000,W,r,,Costs € 0 at night
      limit,4,uint16,0.25,%,rw,1250.5,Demand limit
      """;

  static Stream<Named<byte[]>> forms() {
    String semicolons = PLAIN.replace(',', ';');
    return Stream.of(
        saved("byte-order mark", "\uFEFF" + PLAIN, "UTF-8"),
        saved("UTF-16", "\uFEFF" + PLAIN, "UTF-16LE"),
        saved("UTF-16 big-endian", "\uFEFF" + PLAIN, "UTF-16BE"),
        saved("UTF-16 without a mark", PLAIN, "UTF-16LE"),
        saved("UTF-32", "\uFEFF" + PLAIN, "UTF-32LE"),
        saved("Windows-1252", PLAIN, "windows-1252"),
        saved(
            "Unicode text of a spreadsheet",
            "\uFEFF" + PLAIN.replace(',', '\t').replace("\n", "\r\n"),
            "UTF-16LE"),
        saved("CRLF", PLAIN.replace("\n", "\r\n")),
        saved("CR", PLAIN.replace('\n', '\r')),
        saved("doubled CR", PLAIN.replace("\n", "\r\r\n")),
        saved("no last line end", PLAIN.strip()),
        saved("end-of-file mark", PLAIN + "\u001A"),
        saved("semicolons", semicolons),
        saved("decimal commas", semicolons.replace('.', ',')),
        saved("quoted decimal commas", PLAIN.replaceAll("(\\d+)\\.(\\d+)", "\"$1,$2\"")),
        saved(
            "thousands with points",
            semicolons.replace('.', ',').replace("1000", "1.000").replace("1250", "1.250")),
        saved(
            "thousands with commas",
            PLAIN.replace("1000", "\"1,000\"").replace("1250.5", "\"1,250.50\"")),
        saved("thousands with spaces", PLAIN.replace("1000", "1\u202F000")),
        saved("exponents", PLAIN.replace("1000", "1.00E+03")),
        saved("separator hint", "sep=;\n" + semicolons),
        saved("bars", PLAIN.replace(',', '|')),
        saved("all quoted and padded", PLAIN.replaceAll("([^,\n]+)", " \"$1\" ")),
        saved("no-break padding", PLAIN.replace(",", "\u00A0, ")),
        saved("title rows", "Plant \"B, east wing,,,\nExported today\n,,,\n" + PLAIN),
        saved(
            "empty rows and comments",
            PLAIN.replace("\n", "\n,,,,\n\n# it's 5\" wide\n\"# a, b\",,\n")),
        saved("empty columns", PLAIN.replaceAll("(?m)^(.+)$", ",$1,,")),
        saved(
            "two tables joined",
            PLAIN.replace(
                "limit,4", "\uFEFF" + PLAIN.lines().findFirst().orElseThrow() + "\nlimit,4")),
        saved(
            "wide letters and digits",
            PLAIN.replace("rw", "ｒｗ").replace("0.25", "０．２５").replace("type", "ｔｙｐｅ")),
        saved("header in capitals", PLAIN.replace("name,address,type", "NAME,Address,Type")));
  }

  @ParameterizedTest
  @MethodSource("forms")
  void everyOrdinaryFormGivesTheSamePoints(byte[] form) {
    assertThat(TestTables.rows(form))
        .extracting(DeviceRow::info)
        .containsExactly(
            new PointInfo(
                "Außen",
                ValueType.REAL,
                Access.READ,
                "0",
                "int16 x0.1",
                "°C",
                "Outside air",
                null,
                null,
                List.of()),
            new PointInfo(
                "power",
                ValueType.REAL,
                Access.READ,
                "2",
                "float32 x1000",
                "W",
                "Costs € 0 at night",
                null,
                null,
                List.of()),
            new PointInfo(
                "limit",
                ValueType.REAL,
                Access.READ_WRITE,
                "4",
                "uint16 x0.25",
                "%",
                "Demand limit",
                BigDecimal.ZERO,
                new BigDecimal("1250.5"),
                List.of()));
  }

  @Test
  void anAccentGivesOneNameHoweverItIsSpelled() {
    assertThat(TestTables.rows("name,address,type\nKu\u0308hler,0,int16\n").get(0).name())
        .isEqualTo("K\u00FChler");
  }

  @ParameterizedTest
  @ValueSource(strings = {"1,500", "1.500"})
  void aNumberThatCouldMeanTwoThingsNamesBoth(String scale) {
    assertThat(TestTables.problems("name;address;type;scale\np;0;int16;" + scale + "\n"))
        .containsExactly(
            "t.csv:2: column scale: \"%1$s\" could be 1.5 or 1500; write %1$s0 or 1500"
                .formatted(scale));
  }

  @Test
  void oneStrayByteDoesNotTurnEveryAccentIntoNonsense() {
    byte[] mixed = PLAIN.replace("\n", "\r\n").replace("Demand", "\u0001").getBytes(UTF_8);
    mixed[new String(mixed, ISO_8859_1).indexOf(1)] = (byte) 0xE9;
    assertThat(TestTables.problems(mixed))
        .singleElement()
        .asString()
        .startsWith("t.csv:4: the file is UTF-8, but a character in this line is not");
  }

  @ParameterizedTest
  @CsvSource({"windows-1251, Температура", "GBK, 冷冻水出水温度", "Shift_JIS, 冷水出口温度センサー"})
  void theCodePageOfAnotherScriptIsNamedAsADoubt(String charset, String name) {
    byte[] table = ("name,address,type\n" + name + ",0,int16\n").getBytes(Charset.forName(charset));
    assertThat(TestTables.problems(table)).first().asString().contains("t.csv:2:", "CSV UTF-8");
  }

  @Test
  void typographicDashesAndSpacesAreReadInNumbers() {
    assertThat(TestTables.row("uint32", "offset=\u201340", "missing=65\u00A0535").conversion())
        .hasToString("uint32 -40, missing 65535");
  }

  @Test
  void anUnclosedQuoteDoesNotSwallowTheRowsBelow() {
    assertThat(TestTables.problems(PLAIN.replace("Outside", "\"Outside")))
        .singleElement()
        .asString()
        .startsWith("t.csv:2: a cell starts with a quote");
  }

  @Test
  void lineNumbersCountTitlesAndLineBreaksInCells() {
    assertThat(
            TestTables.problems(
                "Title\r\n\r\nname,address,type,description\r\na,0,int16,\"two\r\nlines\"\r\nb,1,what,\r\n"))
        .singleElement()
        .asString()
        .startsWith("t.csv:6: column type");
  }

  @Test
  void whatIsNotATableIsSaidToBeSo() {
    assertThat(TestTables.problems("")).singleElement().asString().contains("no header row found");
    assertThat(TestTables.problems("name,type\na,int16\n"))
        .singleElement()
        .asString()
        .contains("no column address");
    assertThat(TestTables.problems(Hex.bytes("504B0304 1400")))
        .singleElement()
        .asString()
        .contains("save it as CSV");
    assertThat(TestTables.problems("a,0,int16\nname,address,type\nb,1,int16\n"))
        .singleElement()
        .asString()
        .contains("above the header");
    assertThat(TestTables.problem("uint16", "bit=15-Aug")).contains("8..15");
  }

  @Property(seed = "5", tries = 1000)
  void aDamagedTableGivesRowsOrAComplaintWithAPlace(@ForAll long seed) {
    Random random = new Random(seed);
    byte[] bytes = PLAIN.getBytes(UTF_8);
    byte[] likely = "\",;\t\r\n#.-0 \0".getBytes(UTF_8);
    for (int count = random.nextInt(6); count >= 0; count--) {
      bytes[random.nextInt(bytes.length)] =
          random.nextBoolean() ? likely[random.nextInt(likely.length)] : (byte) random.nextInt();
    }
    TestSettings settings = new TestSettings("t").withTable(bytes);
    List<DeviceRow<Integer>> rows = DeviceTable.read(settings, new RegisterSyntax());
    assertThat(rows.size() + settings.problems().size()).isPositive();
    assertThat(settings.problems()).allMatch(text -> text.matches("t\\.csv:[1-9]\\d*: \\P{Cc}+"));
  }

  private static Named<byte[]> saved(String how, String text) {
    return saved(how, text, "UTF-8");
  }

  private static Named<byte[]> saved(String how, String text, String charset) {
    return Named.of(how, text.getBytes(Charset.forName(charset)));
  }
}
