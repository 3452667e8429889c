package io.ferrule.console.config;

import static org.assertj.core.api.Assertions.assertThat;

import de.siegmar.fastcsv.reader.CsvReader;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;

class SpreadsheetCsvTest {
  @Test
  void aSheetGuardsFormulasAndLeavesNumbers() {
    assertThat(
            SpreadsheetCsv.format(
                List.of("a"), List.of(List.of("=1+1", "\t@x", "-40.5", "'=b", "a,\"b\""))))
        .isEqualTo("a\r\n'=1+1,'@x,-40.5,''=b,\"a,\"\"b\"\"\"\r\n");
  }

  @Test
  void aTableKeepsItsLayoutAndIsGuardedOnlyOnce() {
    String table = "# a; =b\nname;address;offset\n=a;1;-0,5\n \"+b;\"\"c\"; @d;x,=y\n'=e;3;\n";
    String escaped = "# a; =b\nname;address;offset\n'=a;1;-0,5\n \"'+b;\"\"c\"; '@d;x,=y\n'=e;3;\n";
    assertThat(SpreadsheetCsv.escapeFormulasIn(table)).isEqualTo(escaped);
    assertThat(SpreadsheetCsv.escapeFormulasIn(escaped)).isEqualTo(escaped);
  }

  @Property(seed = "5")
  void noCellOfAGuardedTableIsAFormula(
      @ForAll @StringLength(max = 8) @Chars({'=', '@', 'a', ' ', '"', ',', '\n'}) String cell) {
    String table = "name,address\n\"" + cell.replace("\"", "\"\"") + "\",1\n";
    List<String> row =
        CsvReader.builder().ofCsvRecord(SpreadsheetCsv.escapeFormulasIn(table)).stream()
            .toList()
            .get(1)
            .getFields();
    assertThat(row).hasSize(2).endsWith("1");
    assertThat(row.get(0).strip()).doesNotStartWith("=").doesNotStartWith("@");
    assertThat(row.get(0).replace("'", "").strip()).isEqualTo(cell.strip());
  }
}
