package io.ferrule.bacnet.server;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.point.Access;
import io.ferrule.api.point.PointInfo;
import io.ferrule.api.point.Value;
import io.ferrule.api.point.ValueType;
import io.ferrule.api.point.WriteResult;
import io.ferrule.bacnet.encoding.Datum;
import io.ferrule.bacnet.encoding.ObjectId;
import io.ferrule.bacnet.server.lifecycle.ServerContext;
import io.ferrule.testkit.TestSettings;
import java.math.BigDecimal;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CommandableObjectTest extends BacnetServerTestBase {
  private static final ObjectId OUTPUT = new ObjectId(1, 1);
  private static final ObjectId VALUE = new ObjectId(2, 1);

  private static TestSettings table(String... rows) {
    return BacnetServerRig.settings()
        .withTable(
            "point,address,type,access,default,commandable,scale\n" + String.join("\n", rows));
  }

  private void declare(ValueType type, String encoding, String min, String max) {
    rig.points
        .declare(
            "ahu",
            new PointInfo(
                "n",
                type,
                Access.READ_WRITE,
                "",
                encoding,
                "",
                "",
                new BigDecimal(min),
                new BigDecimal(max),
                List.of()))
        .set("ahu/n", Value.of(1));
  }

  @Test
  void theDefaultIsRelinquishDefaultButPresentValueStaysWhatTheDeviceHolds() {
    rig.start(table("ahu/setpoint,AO1,float32,rw,18,,0.5", "ahu/fan,BV1,bool,rw,off,,"));
    assertThat(rig.read(OUTPUT, 104)).isEqualTo("36.0");
    assertThat(rig.state(OUTPUT)).isEqualTo("40.0 0000 0");
    assertThat(rig.points.relinquishDefault("ahu/fan")).contains(Value.of(false));
    rig.write(new ObjectId(5, 1), 85, new Datum.Enumerated(1), 8);
    assertThat(rig.read(new ObjectId(5, 1), 431)).isEqualTo("8");
  }

  @Test
  void aValueObjectCanBeCommandable() {
    rig.start(table("ahu/setpoint,AV1,float32,rw,,yes,"));
    rig.command(VALUE, 22, 8);
    assertThat(rig.read(VALUE, 87, 8)).isEqualTo("22.0");
    assertThat(rig.write(VALUE, 85, Datum.NULL, 8)).isEqualTo(BacnetServerRig.DONE);
    assertThat(rig.points.priorities("ahu/setpoint")).isEmpty();
  }

  @Test
  void withoutATableOnlyPointsThatCanBeReadBecomeCommandableValues() {
    rig.start("writable=commandable");
    assertThat(rig.read(new ObjectId(2, 1002), 87, 0)).isEqualTo("16");
    assertThat(rig.read(BacnetServerRig.RESET, 87, 0)).isEqualTo("error 2/32");
  }

  @Test
  void nullToAValueObjectWithoutSlotsIsAcceptedAndDoesNothing() {
    assertThat(rig.start().write(BacnetServerRig.RESET, 85, Datum.NULL, 8))
        .isEqualTo(BacnetServerRig.DONE);
    assertThat(rig.written()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "a/b,AI1,float32,r,1,,; has no priorities",
        "a/b,AO1,float32,rw,,no,; an output always has priorities",
        "a/b,AV1,float32,rw,1,no,; an object with a default always has priorities",
        "a/b,AO1,float32,rw,warm,,; a number such as",
        "a/b,AO1,float32,rw,1.500,,; write 1.5000 or 1500",
        "a/b,AO1,int8,rw,300,,; does not fit",
        "a/b,MSO1,uint16,rw,0,,; would be state 0",
        "a/b,AO1,float32,rw,1,,|a/b,AO2,float32,rw,2,,; another default in line 2"
      })
  void aBadDefaultIsRefused(String rows, String message) {
    TestSettings settings = table(rows.split("\\|", -1));
    new BacnetServerComponent(
            new ServerContext(rig.points, rig.bus, rig.folder, ""), rig.clock, "1")
        .plan(settings);
    assertThat(settings.problems()).singleElement().asString().contains(message);
  }

  @Test
  void theStatusNamesADefaultThatThePointWouldRefuse() {
    rig.start(table("ahu/setpoint,AO1,float32,rw,99,,"));
    assertThat(rig.server.status().detail()).contains("default 99 of ahu/setpoint is outside");
  }

  @Test
  void aRefusedWriteLeavesAnOutputHealthy() {
    rig.start().points.answerWrites(new WriteResult(WriteResult.Outcome.BAD_VALUE, "above 30"));
    assertThat(rig.command(BacnetServerRig.SETPOINT, 99, 8)).isEqualTo("error 2/37");
    assertThat(rig.read(BacnetServerRig.SETPOINT, 103)).isEqualTo("0");
  }

  @ParameterizedTest
  @CsvSource({"45.37, 45.0", "45.5, 46.0", "-0.5, -1.0", "100.4, 100.4"})
  void aFractionForAWholeNumberIsRoundedUnlessItIsOutsideTheLimits(float real, String sent) {
    declare(ValueType.INTEGER, "int16", "-100", "100");
    rig.start(table("ahu/n,AO1,float32,rw,,,", "ahu/n,AV1,float32,rw,,,"));
    rig.command(OUTPUT, real, 8);
    rig.command(VALUE, real, 0);
    assertThat(rig.written()).containsExactly("ahu/n=" + sent, "ahu/n=" + sent);
  }

  @ParameterizedTest
  @CsvSource({
    "INTEGER, -2147483648, 2147483647, float32, ''",
    "INTEGER, -2147483648, 2147483647, int32, ''",
    "INTEGER, 0, 4294967295, float32, ''",
    "INTEGER, -9223372036854775808, 9223372036854775807, float32, ''",
    "INTEGER, 0, 18446744073709551615, float32, ''",
    "REAL, -214748364.8, 214748364.7, float32, ''",
    "REAL, -3.4028234663852886E38, 3.4028234663852886E38, float32, ''",
    "REAL, 10.4, 30.6, int16, ''",
    "REAL, 10, 30, float32, -0.7"
  })
  void anObjectAcceptsTheLimitsThatItShows(
      ValueType type, String min, String max, String rowType, String scale) {
    declare(type, "", min, max);
    rig.start(table("ahu/n,AO1," + rowType + ",rw,,," + scale));
    for (int property : List.of(69, 65)) {
      assertThat(rig.command(OUTPUT, Float.parseFloat(rig.read(OUTPUT, property)), 8))
          .isEqualTo(BacnetServerRig.DONE);
      assertThat(rig.points.priorities("ahu/n").get(8).number().orElseThrow())
          .isBetween(new BigDecimal(min), new BigDecimal(max));
    }
  }

  @Test
  void aToleratedReadBackLeavesReliabilityAlone() {
    rig.points.tolerateReadBack("ahu/setpoint");
    rig.start().command(BacnetServerRig.SETPOINT, 25, 8);
    rig.set("ahu/setpoint", Value.of(21.0));
    assertThat(rig.state(BacnetServerRig.SETPOINT)).isEqualTo("25.0 0000 0");
  }

  @Test
  void aWriteOnlyOutputIsGoodOnlyWithAValueThatTheDeviceConfirmed() {
    declareWriteOnly();
    rig.start(table("ahu/n,AO1,float32,w,18,,"));
    assertThat(rig.state(OUTPUT)).as("no-output").isEqualTo("0.0 0100 6");
    assertThat(rig.read(OUTPUT, 104)).isEqualTo("18.0");
    rig.command(OUTPUT, 25, 8);
    assertThat(rig.state(OUTPUT)).isEqualTo("25.0 0000 0");

    rig.points.confirmWinner("ahu/n", false);
    assertThat(rig.state(OUTPUT)).as("unreliable-other").isEqualTo("25.0 0100 7");

    rig.write(OUTPUT, 85, Datum.NULL, 8);
    rig.points.confirmWinner("ahu/n", true);
    assertThat(rig.state(OUTPUT)).isEqualTo("18.0 0000 0");
  }

  @Test
  void aWriteOnlyValueIsNotGoodAfterAnUnknownOutcome() {
    declareWriteOnly();
    rig.start(table("ahu/n,AV1,float32,w,,,")).command(VALUE, 25, 0);
    assertThat(rig.state(VALUE)).isEqualTo("25.0 0000 0");
    rig.points.answerWrites(new WriteResult(WriteResult.Outcome.UNKNOWN, "no reply"));
    rig.command(VALUE, 26, 0);
    assertThat(rig.state(VALUE)).isEqualTo("0.0 0100 7");
  }

  private void declareWriteOnly() {
    rig.points
        .declare(
            "ahu",
            new PointInfo("n", ValueType.REAL, Access.WRITE, "", "", "", "", null, null, List.of()))
        .set("ahu/online", Value.of(true));
  }
}
