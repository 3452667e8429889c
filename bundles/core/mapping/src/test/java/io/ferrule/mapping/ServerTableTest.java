package io.ferrule.mapping;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.point.Value;
import io.ferrule.api.point.Write;
import io.ferrule.testkit.Hex;
import io.ferrule.testkit.TestSettings;
import java.util.List;
import org.junit.jupiter.api.Test;

class ServerTableTest {
  private final TestSettings settings = new TestSettings("t", "default.device=meter");

  @Test
  void aPlainNameIsOfTheDefaultDevice() {
    assertThat(read("point,address,type,count\npower,0,float32,\nplc / v,2,int16,2\n"))
        .extracting(ServerRow::point)
        .containsExactly("meter/power", "plc/v[0]", "plc/v[1]");
    assertThat(settings.problems()).isEmpty();
  }

  @Test
  void withoutADefaultDeviceAPlainNameIsAnError() {
    TestSettings bare = new TestSettings("t").withTable("point,address,type\npower,0,int16\n");
    assertThat(ServerTable.read(bare, new RegisterSyntax())).isEmpty();
    assertThat(bare.problems())
        .singleElement()
        .asString()
        .contains("t.csv:2: column point: expected DEVICE/NAME");
  }

  @Test
  void aFallbackIsAnEngineeringValueThatMustFit() {
    assertThat(
            read(
                "point,address,type,scale,fallback\na,0,int16,0.1,-99.9\nb,1,float32,,NaN\nc,3,bool,,off\nd,4,uint16,,-1\n"))
        .extracting(row -> row.fallback().orElseThrow())
        .containsExactly(Value.of(-99.9), Value.of(Double.NaN), Value.of(false));
    assertThat(settings.problems())
        .containsExactly(
            "t.csv:5: column fallback: -1 does not fit uint16, which holds 0 to 65535");
  }

  @Test
  void writingTheReleaseValueReleases() throws BadInput {
    List<ServerRow<Integer>> rows =
        read("point,address,type,access,release\na,0,int16,rw,-1\nb,1,float32,rw,NaN\n");
    assertThat(rows.get(0).decodeWrite(Hex.bytes("FFFF"), 0)).isEqualTo(new Write("meter/a", null));
    assertThat(rows.get(0).decodeWrite(Hex.bytes("FFFE"), 0))
        .isEqualTo(new Write("meter/a", Value.of(-2)));
    assertThat(rows.get(1).decodeWrite(Hex.bytes("FFC00001"), 0))
        .isEqualTo(new Write("meter/b", null));
  }

  @Test
  void aRowWithAValueAndNoPointIsAConstant() {
    List<ServerRow<Integer>> rows =
        read(
            "point,address,type,scale,value\n,0,string(4),,SunS\n,2,int16,,0x8000\n,3,int16,0.1,2.5\n,4,bool,,on\na,5,int16,,\n");
    assertThat(settings.problems()).isEmpty();
    assertThat(rows)
        .extracting(row -> row.constant().orElse(null))
        .containsExactly(Value.of("SunS"), Value.of(-32768), Value.of(2.5), Value.of(true), null);
  }

  @Test
  void aConstantsAccentsMayBeSavedAsCharactersOfTheirOwn() {
    assertThat(read("point,address,type,value\n,0,string(2),e\u0301t\n").get(0).constant())
        .contains(Value.of("ét"));
  }

  @Test
  void aConstantIsReadOnlyAndIsNeverRounded() {
    read("point,address,type,access,value\n,0,int16,rw,1\n,1,int16,,1.5\n,2,uint16,,0x10000\n");
    assertThat(settings.problems())
        .containsExactly(
            "t.csv:2: column access: a constant cannot be written; expected r",
            "t.csv:3: column value: int16 cannot hold 1.5; the nearest is 2",
            "t.csv:4: column value: expected hex of at most 16 bits, in a row with no scale or offset, found \"0x10000\"");
  }

  @Test
  void besideAPointTheValueIsIgnored() {
    assertThat(read("point,address,type,value\na,0,int16,about 230\nb,1,int16,7\n"))
        .hasSize(2)
        .allMatch(row -> row.constant().isEmpty() && row.fallback().isEmpty());
    assertThat(settings.problems()).singleElement().asString().contains("value is ignored");
  }

  @Test
  void aMissingTableIsAnErrorOfItsKey() {
    assertThat(ServerTable.read(settings, new RegisterSyntax())).isEmpty();
    assertThat(settings.problems()).singleElement().asString().contains("table: missing");
  }

  private List<ServerRow<Integer>> read(String csv) {
    return ServerTable.read(settings.withTable(csv), new RegisterSyntax());
  }
}
