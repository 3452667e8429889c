package io.ferrule.config.model;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.config.Problem;
import io.ferrule.config.support.FileContent;
import io.ferrule.config.support.TextFile;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.Map;
import java.util.Properties;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CfgFileTest {
  private static final ConfigId ID = new ConfigId("io.ferrule.port", "field");

  private static ConfigSource parse(byte[] bytes) {
    return CfgFile.parse(ID, "a.cfg", FileContent.of(bytes));
  }

  private static ConfigSource parse(String text) {
    return parse(text.getBytes(UTF_8));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      key=/dev/ttyUSB0          | /dev/ttyUSB0
      KEY : tcp://host:502      | tcp://host:502
      key = 9600 # as the meter | 9600
      key = a#b                 | a#b
      key = "a # b"             | a # b
      key = 'a'                 | a
      key = \u201Ca b\u201D     | a b
      key = I"9600"             | 9600
      key = tcp\\://host\\:502  | tcp://host:502
      key = C:\\ports\\new      | C:\\ports\\new
      key = K\\u00fchler        | K\u00fchler
      key = ${other}            | ${other}
      """)
  void readsValuesAsPeopleAndKarafWriteThem(String line, String value) {
    assertThat(parse(line).keys().map().get("key")).isEqualTo(value);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"UTF-8", "UTF-16", "UTF-16LE", "UTF-16BE", "x-UTF-16LE-BOM", "windows-1252"})
  void readsEachEncodingThatNotepadSaves(String charset) {
    ConfigSource source =
        parse("# 20 \u00b0C\r\n\r\ntable = k\u00fchler.csv\r\n".getBytes(Charset.forName(charset)));
    assertThat(source.keys().map()).isEqualTo(Map.of("table", "k\u00fchler.csv"));
    assertThat(source.lines()).containsEntry("table", 3);
  }

  @Test
  void aSaveLeavesTheOtherLinesOfAnyCodePageAsTheyWere() throws IOException {
    Charset japanese = Charset.forName("Shift_JIS");
    String kept = "# \u6c34\u3001\u4e0a\npassword = \u6c34\n";
    byte[] old = (kept + "baud = 9600\n").getBytes(japanese);

    byte[] saved = CfgFile.rewrite(ID, old, parse(old).keys().with(ID, Map.of("baud", "300")));

    assertThat(saved).isEqualTo((kept + "baud = 300\n").getBytes(japanese));
  }

  @Test
  void namesTheLineOfEachFaultAndNeverQuotesIt() {
    assertThat(
            parse("baud 9600\nunit = 1\nUnit = 2\npassword = open #sesame\nx = \"open\n").faults())
        .map(Problem::toString)
        .containsExactly(
            "a.cfg:1: expected key = value, with no space in the key, or a comment after #",
            "a.cfg:3: Unit: already set on line 2; remove one of them",
            "a.cfg:4: password: the # could be a comment or part of the value; put the value in quotes",
            "a.cfg:5: x: the closing quote is missing");
  }

  @Test
  void aFileThatAPowerCutLeftEmptyOrFullOfZerosIsNoConfiguration() {
    assertThat(parse("").faults())
        .map(Problem::toString)
        .containsExactly("a.cfg: the file is empty");
    assertThat(parse("baud = 96\0\0\0\0").isReadable()).isFalse();
    assertThat(parse(new byte[512]).isReadable()).isFalse();
  }

  @Test
  void rewritingKeepsCommentsAndLineEndsButNoOldPassword() throws IOException {
    byte[] old =
        "# roof\r\nbaud = 9600 # as the meter\r\necho = true\r\npassword = hunter2\r\n"
            .getBytes(UTF_8);
    byte[] bytes =
        CfgFile.rewrite(ID, old, ConfigKeys.of(ID, Map.of("baud", "19200", "format", "8E1")));
    assertThat(new String(bytes, UTF_8))
        .isEqualTo(
            "# roof\r\nbaud = 19200 # as the meter\r\n# echo = true\r\n# password =\r\nformat = 8E1\r\n");
  }

  @Provide
  Arbitrary<String> awkward() {
    return Arbitraries.of(
            "baud",
            "password",
            "I",
            "a",
            "7",
            "u0041",
            "=",
            " = ",
            ":",
            " ",
            "\t",
            "#",
            " #",
            "!",
            ";",
            "//",
            "\"",
            "'",
            "\\",
            "\n",
            "\r\n",
            "\nbaud=",
            "\u201C",
            "\u201D",
            "\u00a0",
            "\uFEFF",
            "\u00fc",
            "\u20ac",
            "\u2028",
            "\u0085",
            "\uD83D\uDE00",
            "\0",
            "$1")
        .list()
        .ofMaxSize(12)
        .map(pieces -> String.join("", pieces));
  }

  @Property(seed = "1")
  void anyBytesGiveKeysOrFaultsOnLinesThatExist(@ForAll byte[] bytes) {
    int lines = TextFile.decode(bytes).lines().size();
    assertThat(parse(bytes).faults())
        .allSatisfy(fault -> assertThat(fault.line()).isBetween(0, lines));
  }

  @Property(seed = "2", tries = 3000)
  void whateverIsSavedOverAnyFileIsReadBack(
      @ForAll("awkward") String old,
      @ForAll("awkward") String baud,
      @ForAll("awkward") String password,
      @ForAll boolean legacy)
      throws IOException {
    ConfigKeys keys = ConfigKeys.of(ID, Map.of("baud", baud, "password", password));
    ConfigSource saved =
        parse(
            CfgFile.rewrite(
                ID, old.getBytes(legacy ? Charset.forName("windows-1252") : UTF_8), keys));
    assertThat(saved.faults()).isEmpty();
    assertThat(saved.keys().map()).isEqualTo(keys.map());
  }

  @Property(seed = "3", tries = 1000)
  void aFileThatJavaSavedIsReadAsJavaReadsIt(@ForAll("awkward") String text) throws IOException {
    String value = ("x" + text.replaceAll("[\t\r\n\0]", "")).strip();
    Properties properties = new Properties();
    properties.setProperty("key", value);
    ByteArrayOutputStream saved = new ByteArrayOutputStream();
    properties.store(saved, null);
    ConfigSource source = parse(saved.toByteArray());
    // Karaf's typed values, such as x"1", are the one form that is read otherwise.
    if (!value.startsWith("x\"")) {
      assertThat(source.keys().map()).isEqualTo(Map.of("key", value));
    }
  }

  @Property(seed = "4", tries = 1000)
  void noPasswordSurvivesStrippingHoweverItWasWritten(
      @ForAll("leads") String lead, @ForAll("awkward") String text) {
    String line = lead + "hunter2" + text.replaceAll("[\r\n]", "");
    FileContent stripped =
        PasswordFilter.strip(FileContent.of(("unit = 1\n" + line + "\n").getBytes(UTF_8)));
    assertThat(new String(stripped.bytes(), UTF_8))
        .startsWith("unit = 1\n")
        .doesNotContain("hunter2");
  }

  @Provide
  Arbitrary<String> leads() {
    return Arbitraries.of(
        "password = ",
        "PASSWORD:",
        "pasword = ",
        "ptp.password=\"",
        "password ",
        "# password = ",
        "#password ",
        "; old: password=",
        "unit2 = 1 # password = ");
  }
}
