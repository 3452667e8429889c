package io.ferrule.console.setup;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ferrule.api.config.ServedPoint;
import io.ferrule.api.point.Access;
import io.ferrule.api.point.PointInfo;
import io.ferrule.api.point.ValueType;
import io.ferrule.console.http.HttpStatusException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ServerMapTest {
  private static final List<PointInfo> VOLTS = List.of(point("v", ValueType.REAL, "float32"));

  private static PointInfo point(String name, ValueType type, String encoding) {
    return new PointInfo(name, type, Access.READ, "", encoding, "V", "", null, null, List.of());
  }

  private static ServedPoint served(String address, String encoding) {
    return new ServedPoint("old/x", address, encoding, Access.READ, "", 0);
  }

  @Test
  void aNewMapHasNoGapsAndRoundsNoCounter() throws HttpStatusException {
    List<PointInfo> points =
        List.of(
            point("scaled", ValueType.REAL, "int16 x0.1"),
            point("run", ValueType.BOOL, "bool"),
            point("count", ValueType.INTEGER, "uint32 CDAB"),
            point("big", ValueType.INTEGER, "uint32 x1000"),
            point("serial", ValueType.TEXT, "string(5)"),
            point("energy", ValueType.REAL, "uint64 x0.01"),
            point("mode", ValueType.INTEGER, "uint16"));
    assertThat(ServerMap.modbus("m", points, List.of(), 0))
        .map(row -> row.address() + " " + row.type())
        .containsExactly(
            "holding:0 float32",
            "discrete:0 bool",
            "holding:2 uint32",
            "holding:4 int64",
            "holding:8 string(5)",
            "holding:11 float64",
            "holding:15 uint16");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "float64 CDAB | holding:104",
        "string(7) utf-8 | holding:104",
        "int48, constant 5 | holding:103",
        "uint32 bit 20 | holding:102",
        "uint8 | holding:101",
        "bool bit 3 | holding:101"
      })
  void additionsGoAfterTheHighestAddressAndFillNoGap(String last, String expected)
      throws HttpStatusException {
    List<ServedPoint> served =
        List.of(
            served("holding:100", last),
            served("holding:0", "int16"),
            served("input:900", "int16"));
    assertThat(ServerMap.modbus("m", VOLTS, served, 0).get(0).address()).isEqualTo(expected);
  }

  @Test
  void aMapThatCountsFromOneStartsThere() throws HttpStatusException {
    assertThat(ServerMap.modbus("m", VOLTS, List.of(), 1).get(0).address()).isEqualTo("holding:1");
  }

  @Test
  void aFullMapIsRefused() {
    assertThatThrownBy(
            () -> ServerMap.modbus("m", VOLTS, List.of(served("holding:65534", "int16")), 0))
        .hasMessageContaining("no room for v");
  }

  @Test
  void rowsAreAddedInTheTablesOwnLayoutAndNoLineChanges() throws HttpStatusException {
    String table =
        "# point,address,type\r\nData Type;\"a;b\";Register;scale;Tag\r\nint16;;40001;0,1;a/b";
    assertThat(TableAppender.append(table, ServerMap.modbus("=m;1", VOLTS, List.of(), 0)))
        .isEqualTo(table + "\r\nfloat32;;holding:0;;\"'=m;1/v\"\r\n");
  }

  @Test
  void aTableWithoutKnownTitlesIsRefused() {
    assertThatThrownBy(() -> TableAppender.append("a,b,c\n", List.of()))
        .hasMessageContaining("point, address and type");
  }
}
