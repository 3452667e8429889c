package io.ferrule.bacnet.server;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.point.Access;
import io.ferrule.api.point.Quality;
import io.ferrule.api.point.Value;
import io.ferrule.api.point.ValueType;
import io.ferrule.bacnet.encoding.ObjectId;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class VirtualDeviceTest extends BacnetServerTestBase {
  private static final String TO_AHU = "01 24 00 63 02 00 01 FF";
  private static final String FROM_AHU = "01 08 00 63 02 00 01 ";
  private static final String READ = "00 05 01 0C 0C 00 00 00 01 19 55";

  private static String iAm(int instance) {
    return "10 00 C4 02 00 00 %02X 22 05 C4 91 01 22 03 E7".formatted(instance);
  }

  private void start(String... more) {
    rig.withUnit("ahu2")
        .start(
            Stream.concat(Stream.of("mode=virtual", "virtual.network=99"), Stream.of(more))
                .toArray(String[]::new));
  }

  @Test
  void eachFieldDeviceAnswersFromTheVirtualNetwork() {
    start();
    rig.feed(true, "01 20 FF FF 00 FF 10 08");
    assertThat(rig.npdus())
        .containsExactly("01 00 " + iAm(7), FROM_AHU + iAm(8), "01 08 00 63 02 00 02 " + iAm(9));
    rig.feed(true, "01 20 00 63 00 FF 10 08");
    assertThat(rig.apdus()).containsExactly(iAm(8), iAm(9));
    assertThat(rig.ask("10 08")).as("a local Who-Is").containsExactly(iAm(7), iAm(8), iAm(9));
    rig.feed(false, TO_AHU + READ);
    assertThat(rig.npdus())
        .containsExactly(FROM_AHU + "30 01 0C 0C 00 00 00 01 19 55 3E 44 41 AC 00 00 3F");
  }

  @Test
  void theGatewayHasTheStatusObjectsAndEachDeviceItsPoints() {
    start();
    assertThat(rig.read(BacnetServerRig.DEVICE, 76))
        .isEqualTo(
            "device:7,type-56:1,type-56:2,binary-input:1996,binary-input:1997,analog-input:1998,analog-input:1999,"
                + "binary-input:2996,binary-input:2997,analog-input:2998,analog-input:2999");
    rig.npci = "01 24 00 63 02 00 02 FF";
    assertThat(rig.name(new ObjectId(8, ObjectId.WILDCARD))).isEqualTo("field|ahu2");
    assertThat(rig.read(new ObjectId(8, 9), 76))
        .isEqualTo(
            "device:9,type-56:2,type-29:0,analog-input:1,analog-output:2,binary-output:3,multi-state-input:4,type-40:5,binary-value:6");
    rig.command(new ObjectId(1, 2), 23, 8);
    assertThat(rig.written()).containsExactly("ahu2/setpoint=23.0");
  }

  @Test
  void actsAsTheRouter() {
    start();
    rig.feed(true, "01 80 00");
    rig.feed(true, "01 80 00 00 63");
    rig.feed(true, "01 80 00 00 64");
    assertThat(rig.npdus()).containsExactly("01 80 01 00 63", "01 80 01 00 63");
    rig.feed(false, "01 24 00 64 01 01 FF" + READ);
    rig.feed(false, "01 80 55");
    rig.feed(false, "01 24 00 63 02 00 09 FF" + READ);
    assertThat(rig.npdus()).containsExactly("01 80 03 01 00 64", "01 80 03 03 00 00");
    rig.feed(true, "01 80 01 00 05 00 63");
    assertThat(rig.server.status().detail()).contains("also uses the virtual network's number, 99");
  }

  @Test
  void tellsItsRoutingTableAndTakesNoOther() {
    start("network=5");
    rig.feed(false, "01 80 06 00");
    rig.feed(false, "01 80 06 01 00 08 01 00");
    assertThat(rig.npdus())
        .containsExactly("01 80 07 02 00 05 01 00 00 63 02 00", "01 80 03 03 00 00");
  }

  @Test
  void isSilentWhileOfflineAndBackOnceEveryValueIsFresh() {
    start();
    rig.ask("10 08");
    rig.points
        .set("ahu/temp", Value.of(21.5), Quality.OFFLINE)
        .set("ahu/mode", Value.of(2), Quality.OFFLINE);
    rig.set("ahu/online", Value.of(false));
    rig.feed(false, TO_AHU + READ);
    rig.feed(true, "01 20 00 63 00 FF 10 08");
    assertThat(rig.apdus()).containsExactly(iAm(9));
    assertThat(rig.state(new ObjectId(3, 1996))).isEqualTo("0 0000 0");
    rig.set("ahu/online", Value.of(true));
    rig.set("ahu/temp", Value.of(21.5));
    rig.feed(false, TO_AHU + READ);
    assertThat(rig.apdus()).isEmpty();
    rig.set("ahu/mode", Value.of(2));
    assertThat(rig.npdus()).containsExactly("01 28 FF FF 00 00 63 02 00 01 FF " + iAm(8));
  }

  @Test
  void onePointThatIsNeverReadHidesTheOthersForHalfAMinuteOnly() {
    rig.points.set("ahu/mode", null, Quality.WAITING).onDemand("ahu2/mode");
    start();
    rig.points.set("ahu2/mode", null, Quality.WAITING);
    rig.feed(true, "01 20 00 63 00 FF 10 08");
    assertThat(rig.apdus()).containsExactly(iAm(9));
    rig.clock.advanceMillis(30_000);
    assertThat(rig.apdus())
        .satisfiesExactly(
            first -> assertThat(first).isEqualTo(iAm(8)),
            restartNotification ->
                assertThat(restartNotification).startsWith("10 02 09 00 1C 02 00 00 08"));
    assertThat(rig.points.refreshes()).isEmpty();
  }

  @Test
  void aDeviceThatIsNeverPolledIsThereUntilItFailsAndIsThenProbed() {
    rig.points
        .delete("ahu")
        .declare("ahu", BacnetServerRig.point("p", ValueType.REAL, Access.READ))
        .onDemand("ahu/p")
        .set("ahu/online", Value.of(false));
    start();
    rig.feed(false, TO_AHU + "10 08");
    assertThat(rig.apdus()).containsExactly(iAm(8));
    rig.set("ahu/p", null, Quality.OFFLINE);
    rig.feed(false, TO_AHU + "10 08");
    assertThat(rig.apdus()).isEmpty();
    rig.clock.advanceMillis(15_000);
    assertThat(rig.points.refreshes()).hasSize(2);
  }

  @Test
  void deviceInstancesStayAndAChosenOneWins() {
    start();
    rig.stop().points.delete("ahu");
    rig.withUnit("aaa");
    start("virtual.first=50");
    rig.feed(true, "01 20 00 63 00 FF 10 08");
    assertThat(rig.apdus()).containsExactly(iAm(52), iAm(9));
    rig.stop();
    start("virtual.instances=aaa:9");
    rig.feed(true, "01 20 00 63 00 FF 10 08");
    assertThat(rig.apdus()).containsExactly(iAm(9), iAm(10));
    assertThat(rig.server.status().detail())
        .startsWith("device instance 9 was given to ahu2; the configuration now gives it to aaa");
  }

  @Test
  void silencingOneDeviceLeavesTheOthers() {
    start();
    rig.ask("00 05 01 11 19 01");
    rig.feed(true, "01 20 FF FF 00 FF 10 08");
    assertThat(rig.apdus()).containsExactly(iAm(8), iAm(9));
  }
}
