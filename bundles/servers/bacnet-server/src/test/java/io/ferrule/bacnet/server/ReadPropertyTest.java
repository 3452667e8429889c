package io.ferrule.bacnet.server;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.point.Quality;
import io.ferrule.api.point.Value;
import io.ferrule.bacnet.application.Apdu;
import io.ferrule.bacnet.application.Outcome;
import io.ferrule.bacnet.application.PropertyRef;
import io.ferrule.bacnet.application.PropertyResult;
import io.ferrule.bacnet.application.ReadPropertyMultiple;
import io.ferrule.bacnet.encoding.Malformed;
import io.ferrule.bacnet.encoding.ObjectId;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReadPropertyTest extends BacnetServerTestBase {
  @Test
  void answersReadProperty() {
    assertThat(rig.start().ask("00 05 01 0C 0C 00 00 03 E9 19 55"))
        .containsExactly("30 01 0C 0C 00 00 03 E9 19 55 3E 44 41 AC 00 00 3F");
  }

  @Test
  void theWildcardInstanceStandsForThisDeviceAndItsPort() {
    assertThat(rig.start().ask("00 05 01 0C 0C 02 3F FF FF 19 4B"))
        .containsExactly("30 01 0C 0C 02 00 00 07 19 4B 3E C4 02 00 00 07 3F");
    assertThat(rig.ask("00 05 01 0C 0C 0E 3F FF FF 1A 01 A7"))
        .containsExactly("30 01 0C 0C 0E 00 00 01 1A 01 A7 3E 65 06 0A 00 00 01 BA C0 3F");
  }

  @ParameterizedTest
  @CsvSource({
    "unknown object, 00 05 01 0C 0C 00 00 00 05 19 55, 50 01 0C 91 01 91 1F",
    "unknown property, 00 05 01 0C 0C 00 00 03 E9 19 57, 50 01 0C 91 02 91 20",
    "ALL is no property, 00 05 01 0C 0C 00 00 03 E9 19 08, 50 01 0C 91 02 91 20",
    "no array, 00 05 01 0C 0C 00 00 03 E9 19 55 29 01, 50 01 0C 91 02 91 32",
    "past the array, 00 05 01 0C 0C 00 40 03 EA 19 57 29 11, 50 01 0C 91 02 91 2A",
    "missing parameter, 00 05 01 0C 0C 00 00 03 E9, 60 01 05",
    "invalid tag, 00 05 01 0C 0C 00 00 03 E9 39 55, 60 01 04",
    "too many arguments, 00 05 01 0C 0C 00 00 03 E9 19 55 29 01 39 01, 60 01 07",
    "unknown service, 00 05 01 14 09 00, 60 01 09",
    "segmented request, 0C 05 01 00 04 0C 0C 00, 71 01 04",
    "too long and no segments, 00 00 01 0C 0C 02 00 00 07 19 4C, 71 01 04",
    "too many segments, 02 10 01 0E 0C 02 00 00 07 1E 09 08 1F, 71 01 01"
  })
  void refusesAsTheStandardSays(String what, String request, String reply) {
    assertThat(rig.start().ask(request)).as(what).containsExactly(reply);
  }

  @Test
  void readsSeveralWithAnErrorInItsPlace() {
    assertThat(
            rig.start()
                .ask("00 05 02 0E 0C 00 00 03 E9 1E 09 55 09 57 1F 0C 00 00 00 05 1E 09 08 1F"))
        .containsExactly(
            "30 02 0E 0C 00 00 03 E9 1E 29 55 4E 44 41 AC 00 00 4F 29 57 5E 91 02 91 20 5F 1F"
                + " 0C 00 00 00 05 1E 29 08 5E 91 01 91 1F 5F 1F");
  }

  @ParameterizedTest
  @CsvSource({
    "0, 1001, 85 111 36 81 117",
    "1, 1002, 85 111 36 81 117 87 104 431",
    "3, 1996, 85 111 36 81 84",
    "4, 1003, 85 111 36 81 84 87 104 431",
    "5, 1006, 85 111 36 81",
    "13, 1004, 85 111 36 81 74",
    "40, 1005, 85 111",
    "29, 1000, 208 211",
    "56, 1, 111 103 81 427 482 425 426 416 399 420",
    "8, 7, 112 121 120 70 44 12 98 139 97 96 76 62 107 11 73 30 155"
  })
  void eachObjectHasItsRequiredProperties(int type, int instance, String required)
      throws Malformed {
    rig.start();
    ObjectId object = new ObjectId(type, instance);
    List<String> optional = group(object, 80);
    assertThat(group(object, 105)).containsExactlyInAnyOrder(("75 77 79 " + required).split(" "));
    assertThat(group(object, 8))
        .containsExactlyInAnyOrderElementsOf(
            Stream.concat(group(object, 105).stream(), optional.stream()).toList());
    assertThat(rig.read(object, 371).split(","))
        .containsExactlyInAnyOrder((required + " " + String.join(" ", optional)).split(" "));
  }

  @Test
  void showsUnitsStatesLimitsAndNames() {
    rig.start("delimiter=.", "vendor=260");
    assertThat(rig.name(BacnetServerRig.TEMP)).isEqualTo("field.ahu.temp");
    assertThat(rig.name(new ObjectId(0, 1999))).isEqualTo("field.ahu.comm.update-delay");
    assertThat(rig.read(BacnetServerRig.TEMP, 117)).isEqualTo("62");
    assertThat(rig.read(BacnetServerRig.MODE, 110)).isEqualTo("off,heat,cool");
    assertThat(rig.read(BacnetServerRig.MODE, 110, 2)).isEqualTo("heat");
    assertThat(
            rig.read(BacnetServerRig.SETPOINT, 69) + " " + rig.read(BacnetServerRig.SETPOINT, 65))
        .isEqualTo("10.0 30.0");
    assertThat(rig.state(BacnetServerRig.SERIAL)).isEqualTo("A1 0000 0");
    assertThat(rig.read(BacnetServerRig.DEVICE, 120)).isEqualTo("260");
    assertThat(rig.ask("00 05 01 0C 0C 07 40 03 E8 19 D3 29 02"))
        .containsExactly("30 01 0C 0C 07 40 03 E8 19 D3 29 02 3E 1C 00 40 03 EA 3F");
  }

  @ParameterizedTest
  @CsvSource({"WAITING, 12", "STALE, 12", "OFFLINE, 12", "FAULT, 7"})
  void aValueThatIsNotGoodIsAFault(Quality quality, int reliability) {
    rig.start().set("ahu/temp", Value.of(21.5), quality);
    assertThat(rig.state(BacnetServerRig.TEMP)).isEqualTo("21.5 0100 " + reliability);
  }

  @Test
  void nothingIsGoodBeforeTheFirstPoll() {
    rig.points.set("ahu/temp", null, Quality.WAITING).set("ahu/mode", null, Quality.WAITING);
    assertThat(rig.start().state(BacnetServerRig.TEMP)).isEqualTo("0.0 0100 12");
    assertThat(rig.state(BacnetServerRig.MODE)).isEqualTo("1 0100 12");
  }

  @Test
  void aValueThatTheObjectCannotHoldIsUnreliable() {
    rig.start().set("ahu/temp", Value.of(1e300));
    assertThat(rig.state(BacnetServerRig.TEMP)).isEqualTo("0.0 0100 7");
    rig.set("ahu/temp", Value.of(Double.NaN));
    assertThat(rig.state(BacnetServerRig.TEMP)).isEqualTo("0.0 0100 7");
    rig.set("ahu/temp", Value.of(Double.POSITIVE_INFINITY));
    assertThat(rig.state(BacnetServerRig.TEMP)).isEqualTo("Infinity 0000 0");
    rig.set("ahu/mode", Value.of(4));
    assertThat(rig.state(BacnetServerRig.MODE)).isEqualTo("1 0100 7");
  }

  @Test
  void onlyAValueWaitsForAPointThatIsOnDemand() {
    rig.points.onDemand("ahu/temp");
    assertThat(rig.start().name(BacnetServerRig.TEMP)).isEqualTo("field|ahu|temp");
    assertThat(rig.ask("00 05 01 0C 0C 00 00 03 E9 19 55")).isEmpty();
    rig.points.set("ahu/temp", Value.of(1.0)).refreshes().get(0).end();
    assertThat(rig.apdus()).containsExactly("30 01 0C 0C 00 00 03 E9 19 55 3E 44 3F 80 00 00 3F");
  }

  @Test
  void aStalledClientTakesOnlyHalfOfThePlacesForWaitingRequests() {
    rig.points.onDemand("ahu/temp");
    rig.start();
    for (int id = 0; id < 128; id++) {
      assertThat(rig.ask("00 05 %02X 0C 0C 00 00 03 E9 19 55".formatted(id))).isEmpty();
    }
    assertThat(rig.ask("00 05 80 0C 0C 00 00 03 E9 19 55")).containsExactly("71 80 09");
    rig.client = "0A 00 00 03 BA C0";
    assertThat(rig.state(BacnetServerRig.MODE)).isEqualTo("2 0000 0");
  }

  private List<String> group(ObjectId object, int which) throws Malformed {
    Apdu reply =
        rig.call(14, ReadPropertyMultiple.encodeRequest(List.of(new PropertyRef(object, which))));
    List<PropertyResult> results = ReadPropertyMultiple.decodeAck(((Apdu.ComplexAck) reply).body());
    assertThat(results).allMatch(result -> result.outcome() instanceof Outcome.Found);
    return results.stream().map(result -> Integer.toString(result.property().property())).toList();
  }
}
