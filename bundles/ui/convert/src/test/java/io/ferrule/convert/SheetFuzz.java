package io.ferrule.convert;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.table.TableSources.ConvertedSheet;
import io.ferrule.convert.row.CheckedTable;
import io.ferrule.testkit.FuzzTarget;
import java.util.List;

/** Any file must end in an error or in a table that loads, once its questions are answered. */
class SheetFuzz implements FuzzTarget {
  static final String SEED =
      """
      Input registers
      Name,Address,Data Type,Length,Gain,Unit,R/W,Bit,Word swap,Offset
      a,40001-02,UINT,2,10,0.1kWh,RW,,yes,0
      b,0x0102.b8,8bit,1,1/10,V x10,R,,,-40
      c,400702.3,bool,1,,,W,,,
      a,0103H,string[6],,,,,,,
      d,7,floatle,2,e,"1,000",R,,no,
      e,9,sunssf,1,,,,8-15,,
      """;

  @Override
  public List<byte[]> seeds() {
    return List.of(SEED.getBytes(UTF_8), Sheets.workbook("Map", SEED));
  }

  @Override
  public void take(byte[] input) {
    ConvertedSheet result = Sheets.withFirstAnswers(input);
    if (result.error().isEmpty()) {
      assertThat(CheckedTable.read("table", result.table()).errors()).isEmpty();
      assertThat(result.table().lines().count()).isGreaterThan(1);
    }
  }
}
