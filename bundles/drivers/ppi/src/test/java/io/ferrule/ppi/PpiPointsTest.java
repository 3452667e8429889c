package io.ferrule.ppi;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.config.PlannedRead;
import io.ferrule.api.point.Value;
import io.ferrule.api.point.Write;
import io.ferrule.api.point.WriteResult;
import io.ferrule.api.point.WriteResult.Outcome;
import io.ferrule.testkit.Hex;
import io.ferrule.testkit.Metatypes;
import io.ferrule.testkit.NeedsOutsideFiles;
import io.ferrule.testkit.OutsideFiles;
import io.ferrule.testkit.TestSettings;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The request for each kind of point, and how its reply is decoded. */
class PpiPointsTest {
  private static final String ITEM = "12 0A 10 ";

  private final PpiFixture rig = new PpiFixture();

  @ParameterizedTest
  @CsvSource({
    "VW100, uint16, 02 00 02 00 01 84 00 03 20, 25701",
    "VD4, int32, 02 00 04 00 01 84 00 00 20, 67438087",
    "V10.3, bool, 02 00 01 00 01 84 00 00 50, true",
    "V10.2, bool, 02 00 01 00 01 84 00 00 50, false",
    "MB10, uint8, 02 00 01 00 00 83 00 00 50, 10",
    "E1.0, bool, 02 00 01 00 00 81 00 00 08, true",
    "AB2, uint8, 02 00 01 00 00 82 00 00 10, 2",
    "SMB34, uint8, 02 00 01 00 00 05 00 01 10, 34",
    "SB3, uint8, 02 00 01 00 00 04 00 00 18, 3",
    "AEW2, int16, 04 00 01 00 00 06 00 00 10, 515",
    "AQW4, int16, 04 00 01 00 00 07 00 00 20, 1029",
    "VB65, string(3), 02 00 03 00 01 84 00 02 08, ABC"
  })
  void eachAreaIsRead(String address, String type, String item, String value) {
    assertThat(rig.add(2, "p," + address + "," + type).read("p")).isEqualTo(value);
    assertThat(rig.plc.jobs).endsWith("04 01 " + ITEM + item);
  }

  @Test
  void aValueAndItsFarExponentShareOneRequest() {
    assertThat(rig.add(2, "p,VW100,uint16,,,,,,,,e\ne,MB2,int8").read("p")).isEqualTo("2570100.0");
    assertThat(rig.plc.jobs).filteredOn(job -> job.startsWith("04")).hasSize(1);
  }

  @ParameterizedTest
  @CsvSource({
    "T37, int16, 1F 00 01 00 00 1F 00 00 25, 02 00 00 7F FF, 32767",
    "T37, bool, 1F 00 01 00 00 1F 00 00 25, 02 00 00 7F FF, true",
    "T37, int16, 1F 00 01 00 00 1F 00 00 25, 00 00 01 00 00, the timer is beyond 32767",
    "Z1, int16, 1E 00 01 00 00 1E 00 00 01, 08 FF FE, -2",
    "C1, bool, 1E 00 01 00 00 1E 00 00 01, 00 FF FE, false",
    "HC1, int32, 20 00 01 00 00 20 00 00 01, 00 00 01 86 A0, 100000",
    "HC1, int32, 20 00 01 00 00 20 00 00 01, 00 01 86 A0, 100000"
  })
  void timersAndCountersAreRead(String address, String type, String item, String data, String is) {
    int length = Hex.bytes(data).length;
    rig.plc.canned.put(
        "04 01 " + ITEM + item,
        "32 03 0000 0000 0002 %04X 0000 04 01 FF 09 %04X %s".formatted(length + 4, length, data));
    assertThat(rig.add(2, "p," + address + "," + type).read("p")).startsWith(is);
  }

  @ParameterizedTest
  @CsvSource({
    "V10.3, bool, , 1, 01 00 01 00 01 84 00 00 53 00 03 00 01 01",
    "Q0.1, bool, , 0, 01 00 01 00 00 82 00 00 01 00 03 00 01 00",
    "VW10, bool, 9, 1, 01 00 01 00 01 84 00 00 51 00 03 00 01 01",
    "VB100, uint8, , 18, 02 00 01 00 01 84 00 03 20 00 04 00 08 12",
    "MW2, int16, , -2, 02 00 02 00 00 83 00 00 10 00 04 00 10 FF FE",
    "VD8, int32, , 100000, 02 00 04 00 01 84 00 00 40 00 04 00 20 00 01 86 A0",
    "VD300, real, , 2568, 02 00 04 00 01 84 00 09 60 00 04 00 20 45 20 80 00",
    "AQW2, int16, , 256, 04 00 01 00 00 07 00 00 10 00 04 00 10 01 00"
  })
  void eachSizeIsWritten(String address, String type, @Nullable String bit, long value, String is) {
    rig.add(2, "p,%s,%s,w,,%s".formatted(address, type, Objects.toString(bit, "")));
    assertThat(rig.write("p", Value.of(value))).isEqualTo(WriteResult.CONFIRMED);
    assertThat(rig.plc.writes()).containsExactly("05 01 " + ITEM + is);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "read-vb300x12.req | read-vb300x12.rsp | VD300,real | 236.60037 149.50017 179.40024",
        "read-t32x3.req | read-t32x3.rsp | T32,int16 | 32767 0 0",
        "read-vb100x3.req | read-3bytes.rsp | VB100,uint8 | 153 52 86"
      })
  @NeedsOutsideFiles
  void capturedRepliesGiveTheirValues(
      String request, String reply, String row, String values, OutsideFiles outside) {
    rig.plc.canned.put(vector(outside, request, 17), vector(outside, reply, 7));
    assertThat(rig.add(2, "p," + row + ",r,3").read("p[0]", "p[1]", "p[2]")).isEqualTo(values);
  }

  @Test
  void scatteredPointsTravelNineteenToARequest() {
    rig.add(
        2,
        IntStream.range(0, 20)
            .mapToObj(n -> "p" + n + ",VB" + 10 * n + ",uint8")
            .collect(Collectors.joining("\n")),
        "interval=1min");
    rig.ports.advanceMillis(2000);
    assertThat(rig.plc.jobs)
        .extracting(job -> job.substring(0, 5))
        .containsExactly("F0 00", "04 13", "04 01");
    assertThat(rig.shown(2, "p18") + " " + rig.shown(2, "p19")).isEqualTo("180 190");
  }

  @ParameterizedTest
  @CsvSource({"240, 2", "112, 3"})
  void aLongReadIsCutToTheNegotiatedSize(int pduSize, int requests) {
    rig.plc.pduSize = pduSize;
    rig.add(2, "w,VW0,uint16,r,125");
    String[] all = IntStream.range(0, 125).mapToObj(n -> "w[" + n + "]").toArray(String[]::new);
    assertThat(rig.read(all)).startsWith("1 515 1029 ").endsWith(" 63223 63737");
    assertThat(rig.plc.jobs).hasSize(1 + requests);
  }

  @Test
  void aPlcThatWillNotNegotiateGetsSmallRequests() {
    rig.plc.pduSize = 112;
    rig.plc.canned.put("F0 00 00 01 00 01 00 F0", "32 02 0000 0000 0000 0000 8104");
    rig.add(2, "w,VW0,uint16,r,100", "interval=1min").ports.advanceMillis(2000);
    assertThat(rig.shown(2, "w[99]")).isEqualTo("50887");
    assertThat(rig.driver.status("plc2").figures()).containsEntry("refusals", 0L);
  }

  @Test
  void onlyThePointsBeyondThePlcsMemoryAreAtFault() {
    rig.plc.memorySize = 6;
    assertThat(rig.add(2, "w,VW0,uint16,r,4").read("w[0]", "w[1]", "w[2]", "w[3]"))
        .isEqualTo("1 515 1029 the PLC refuses VW6: address out of range (item error 05)");
  }

  @Test
  void theReadPlanIsShownAndCanBeTried() {
    rig.add(2, "w,VW0,uint16,r,4\nq,QB0,uint8");
    PlannedRead read = rig.driver.reads("plc2").get(0);
    assertThat(read.request()).isEqualTo("VB0 x8, QB0");
    assertThat(read.wireTime().toMillis()).isEqualTo(115);
    rig.plcs.clear();
    var trial = rig.driver.tryRead("plc2", 0).toCompletableFuture();
    rig.ports.advanceMillis(2000);
    assertThat(trial.join().failure()).contains("no reply");
  }

  @Test
  void aBitGoesThroughItsExpression() {
    assertThat(rig.add(2, "p,V10.3,bool,r,,,!raw").read("p")).isEqualTo("false");
  }

  @Test
  void refusedWritesAreExplained() {
    rig.plc.memorySize = 6;
    rig.add(2, "far,VW100,uint16,rw\nnear,VB0,uint8,rw");
    rig.plc.canned.put(
        "05 01 " + ITEM + "02 00 01 00 01 84 00 00 00 00 04 00 08 01",
        "32 02 0000 0000 0000 0000 D602");
    assertThat(rig.write("far", Value.of(1)).reason()).contains("address out of range");
    assertThat(rig.write("near", Value.of(1)).reason()).contains("password");
  }

  @Test
  void oneValueThatDoesNotFitStopsTheWholeWrite() {
    rig.add(2, "w,VW0,uint16,rw,2");
    WriteResult result = rig.write(new Write("w[0]", Value.of(1)), new Write("w[1]", Value.of(-1)));
    assertThat(result.outcome()).isEqualTo(Outcome.BAD_VALUE);
    assertThat(rig.plc.writes()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "I0.0,bool,rw | cannot be written",
        "SMB29,uint8,rw | cannot be written",
        "T37,int16,w | cannot be written",
        "VW0,real,r | write VD0",
        "VB0,bool,r | needs a bit",
        "V0.1,int16,r | is one bit",
        "HC0,int16,r | int32",
        "VB0,string(230),r | too long",
        "VW0,uint16,rw,4-7 | without changing their neighbours"
      })
  void aRowThatCannotWorkIsRefusedByLine(String row, String cause) {
    TestSettings settings =
        new TestSettings("plc", "port=field").withTable("name,address,type,access,bit\np," + row);
    rig.driver.plan(settings);
    assertThat(settings.problems()).singleElement().asString().contains("plc.csv:2:", cause);
  }

  @Test
  void theMetatypeDescribesEveryKey() {
    Metatypes.assertDescribes(
        rig.driver,
        new TestSettings("plc", "port=field").withTable("name,address,type\np,VB0,uint8"));
  }

  @Test
  void onChangeSendsAWordAgainOnlyAfterAWriteIntoItsBytes() {
    PpiFixture plc =
        new PpiFixture().add(2, "set,VW2,int16,w,,,,,on-change\nnext,VB4,uint8,w\nlow,VB3,uint8,w");
    for (String point : new String[] {"set", "next", "set", "low", "set"}) {
      plc.write(point, Value.of(point.equals("set") ? 7 : 9));
    }
    assertThat(plc.plc.writes())
        .map(job -> job.substring(job.length() - 2))
        .containsExactly("07", "09", "09", "07");
  }

  @Test
  void aRepeatIsSparedThoughTheValueWasRounded() {
    PpiFixture plc = new PpiFixture().add(2, "set,VW2,int16,rw,,,,0.1,on-change", "interval=1s");
    for (double value : new double[] {21.57, 21.57, 21.57, 22}) {
      assertThat(plc.write("set", Value.of(value))).isEqualTo(WriteResult.CONFIRMED);
      plc.ports.advanceMillis(1000);
    }
    assertThat(plc.plc.writes())
        .map(job -> job.substring(job.length() - 5))
        .containsExactly("00 D8", "00 DC");
  }

  @Test
  void aRealIsOneItemInItsWordOrderBothWays() {
    PpiFixture plc = new PpiFixture().add(2, "real,VD100,float32,rw,,,,,,CDAB");
    plc.write("real", Value.of(123.456));
    assertThat(plc.plc.writes())
        .containsExactly("05 01 12 0A 10 02 00 04 00 01 84 00 03 20 00 04 00 20 E9 79 42 F6");
    assertThat(plc.read("real")).isEqualTo("123.456");
  }

  @Test
  void aTableThatHasBeenThroughExcelGivesTheSamePoints() {
    String saved =
        "Anlage;;;\r\nName;Address;Type;Scale\r\n Füllstand ;AEW0;INT;0,1\r\nLauf;E0.1;BOOL;\r\n";
    TestSettings excel =
        new TestSettings("plc", "port=field").withTable(saved.getBytes(ISO_8859_1));
    TestSettings plain =
        new TestSettings("plc", "port=field")
            .withTable("name,address,type,scale\nFüllstand,AIW0,int16,0.1\nLauf,I0.1,bool,");
    PpiComponent checker = new PpiFixture().driver;
    assertThat(excel.planWith(checker).points())
        .hasSize(2)
        .isEqualTo(plain.planWith(checker).points());
  }

  /** A captured frame from an offset up to its checksum. */
  private static String vector(OutsideFiles outside, String name, int from) {
    String hex =
        outside.rows("vectors/ppi.tsv").stream()
            .filter(row -> name.equals(row.get("name")))
            .map(row -> row.get("hex"))
            .findFirst()
            .orElseThrow();
    return hex.substring(3 * from, hex.length() - 6);
  }
}
