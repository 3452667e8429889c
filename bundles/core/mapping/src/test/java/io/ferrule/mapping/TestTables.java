package io.ferrule.mapping;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.point.Value;
import io.ferrule.mapping.value.NumericValues;
import io.ferrule.testkit.Hex;
import io.ferrule.testkit.TestSettings;
import java.math.BigDecimal;
import java.util.List;

/** Reads tables whose addresses are {@link RegisterSyntax}. */
public final class TestTables {
  private TestTables() {}

  /** The rows of a device's table that has no error or warning. */
  public static List<DeviceRow<Integer>> rows(String csv) {
    return rows(csv.getBytes(UTF_8));
  }

  public static List<DeviceRow<Integer>> rows(byte[] csv) {
    TestSettings settings = new TestSettings("t").withTable(csv);
    List<DeviceRow<Integer>> rows = DeviceTable.read(settings, new RegisterSyntax());
    assertThat(settings.problems()).isEmpty();
    return rows;
  }

  public static List<String> problems(String csv) {
    return problems(csv.getBytes(UTF_8));
  }

  public static List<String> problems(byte[] csv) {
    TestSettings settings = new TestSettings("t").withTable(csv);
    DeviceTable.read(settings, new RegisterSyntax());
    return settings.problems();
  }

  /** The one row that has these cells, each given as {@code column=text}. */
  public static DeviceRow<Integer> row(String type, String... cells) {
    return rows(oneRow(type, cells)).get(0);
  }

  /** The one problem reported for a row that has these cells. */
  public static String problem(String type, String... cells) {
    List<String> problems = problems(oneRow(type, cells));
    assertThat(problems).hasSize(1);
    return problems.get(0);
  }

  /** What the bytes read as: a value as it is shown, or "fault: " and why. */
  public static String read(Conversion conversion, String hex) {
    byte[] bytes = Hex.bytes(hex);
    assertThat(bytes).hasSize(conversion.size());
    try {
      return conversion.decode(bytes, 0).toString();
    } catch (BadInput bad) {
      return "fault: " + bad.getMessage();
    }
  }

  /** The bytes of a value, or "refused: " and why. */
  public static String write(Conversion conversion, Value value) {
    byte[] bytes = new byte[conversion.size()];
    try {
      conversion.encode(value, bytes, 0);
      return Hex.of(bytes);
    } catch (BadInput bad) {
      assertThat(bytes).containsOnly(0);
      return "refused: " + bad.getMessage();
    }
  }

  public static Value number(String text) {
    return text.contains("Infinity")
        ? Value.of(Double.parseDouble(text))
        : NumericValues.toValue(new BigDecimal(text));
  }

  private static String oneRow(String type, String... cells) {
    StringBuilder header = new StringBuilder("name,address,type");
    StringBuilder row = new StringBuilder("p,0," + type);
    for (String cell : cells) {
      String[] parts = cell.split("=", 2);
      header.append(',').append(parts[0]);
      row.append(",\"").append(parts[1].replace("\"", "\"\"")).append('"');
    }
    return header + "\n" + row + "\n";
  }
}
