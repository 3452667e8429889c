package io.ferrule.bacnet.ptp;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.event.DeviceStatus;
import io.ferrule.testkit.Hex;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PtpReadTest {
  private static final String AI_1 = "00 00 00 01";
  private static final String TWO = "a,AI1,float32,r\nb,AO1,float32,r";

  private final BacnetPtpRig rig = new BacnetPtpRig();
  private final ScriptedBacnetDevice device = rig.device;

  @Test
  void itAnnouncesItsNetworkFindsTheDeviceAndReadsValueAndFlags() {
    rig.start("temp,analog-input:1,float32,r");
    assertThat(rig.far.npdus)
        .containsExactly(
            "01 80 01 FD E9",
            "01 28 FF FF 00 FD E9 01 01 FF 10 08 09 4D 19 4D",
            "01 2C 00 05 01 0A FD E9 01 01 FF 00 03 01 0E 0C 00 00 00 01 1E 09 55 09 6F 1F");
    assertThat(rig.shown("temp")).isEqualTo("7.5");
    assertThat(rig.status()).isEqualTo("OK");
  }

  @ParameterizedTest
  @ValueSource(strings = {"true", "false"})
  void anotherObjectCanBeTheExponent(String multiple) {
    device.put(2, 1, "44 C0 00 00 00");
    String table = "name,address,type,exponent\na,AI1,float32,e\ne,AV1,float32,";
    rig.configure("plant", table, "read.multiple=" + multiple).pass(3);
    assertThat(rig.shown("a")).isEqualTo("0.075");
  }

  @ParameterizedTest
  @CsvSource({
    "AV1, 2, 44 3D CC CC CD, float32, 0.1",
    "AI1, 0, 21 07, float32, 7.0",
    "AI1, 0, 44 7F C0 00 00, float32, FAULT: analog-input:1: the value is NaN",
    "AI1, 0, 00, float32, FAULT: analog-input:1: the device gave a present value that is no number",
    "AI1, 0, 44 47 80 00 00, int16, FAULT",
    "BI1, 3, 91 01, bool, true",
    "BO1, 4, 91 00, bool, false",
    "BV1, 5, 91 02, bool, FAULT: binary-value:1: the device gave 2",
    "MSI1, 13, 21 03, uint16, 3",
    "MSO1, 14, 22 01 00, uint16, 256",
    "MSV1, 19, 44 40 20 00 00, uint16, FAULT"
  })
  void eachSortOfObjectGivesItsValueOrAFault(
      String address, int type, String value, String as, String shown) {
    device.put(type, 1, value);
    assertThat(rig.start("p," + address + "," + as + ",r").shown("p")).startsWith(shown);
  }

  @ParameterizedTest
  @CsvSource({
    "82 04 40, FAULT: analog-input:1: the device has set its fault flag",
    "82 04 B0, 7.5",
    "!91 02 91 20, 7.5",
    "!91 00 91 19, FAULT: analog-input:1: its status flags cannot be read",
    "21 00, FAULT"
  })
  void theFaultFlagBecomesQuality(String flags, String shown) {
    for (String multiple : List.of("true", "false")) {
      BacnetPtpRig each = new BacnetPtpRig();
      each.device.values.put(AI_1 + "/6F", flags);
      each.start(TWO, "read.multiple=" + multiple);
      assertThat(each.shown("a")).startsWith(shown);
      assertThat(each.shown("b")).isEqualTo("7.0");
    }
  }

  @Test
  void anUnknownObjectFaultsOnlyItsOwnPoint() {
    rig.start("gone,AI9,float32,r\n" + TWO);
    assertThat(rig.shown("gone"))
        .isEqualTo("FAULT: analog-input:9: unknown object (BACnet error class 1, code 31)");
    assertThat(rig.shown("a")).isEqualTo("7.5");
  }

  @Test
  void aDeviceThatRefusesWholeRequestsStillGivesItsGoodObjects() {
    device.instead.put("0E", "50 ID 0E 91 01 91 1F");
    rig.start("gone,AI9,float32,r\n" + TWO).pass(1);
    assertThat(List.of(rig.shown("a"), rig.shown("b"))).containsExactly("7.5", "7.0");
    assertThat(rig.shown("gone")).contains("unknown object");
  }

  @Test
  void aReplyAboutAnotherObjectIsNoValue() {
    device.instead.put(
        "0E", "30 ID 0E 0C 00 00 00 02 1E 29 55 4E 44 40 F0 00 00 4F 29 6F 4E 82 04 00 4F 1F");
    assertThat(rig.start(TWO).shown("a")).endsWith("missing from the device's reply");
  }

  @ParameterizedTest
  @CsvSource({
    "1476, 480, 20 20 5",
    "206, 480, 8 8 8 8 8 5",
    "480, 128, 5 5 5 5 5 5 5 5 5",
    "480, 250, 10 10 10 10 5"
  })
  void requestsArePackedToTheSmallerLimit(int claimed, int configured, String objects) {
    device.claimedApdu = claimed;
    device.realApdu = Math.min(claimed, configured);
    startWithInputs(45, "max.apdu=" + configured);
    assertThat(objectsPerRequest()).isEqualTo(objects);
  }

  @Test
  void aDeviceThatHoldsLessThanItSaysIsAskedForLess() {
    device.realApdu = 150;
    startWithInputs(20);
    assertThat(objectsPerRequest()).isEqualTo("20 10 5 5 5 5");
  }

  @ParameterizedTest
  @ValueSource(strings = {"60 ID 09", "50 ID 0E 91 05 91 1D", "71 ID 04", "3C ID 00 01 0E 0C", ""})
  void readPropertyServesWhereReadPropertyMultipleFails(String reply) {
    device.instead.put("0E", reply);
    rig.start(TWO).pass(10);
    device.requests.clear();
    rig.pass(3);
    assertThat(device.requests)
        .containsOnly(
            "0C 0C 00 00 00 01 19 55",
            "0C 0C 00 00 00 01 19 6F",
            "0C 0C 00 40 00 01 19 55",
            "0C 0C 00 40 00 01 19 6F");
    assertThat(List.of(rig.shown("a"), rig.shown("b"), rig.status()))
        .containsExactly("7.5", "7.0", "OK");
  }

  @Test
  void aDeviceThatWasOnlyAwayKeepsReadPropertyMultipleAndIsProbedRarely() {
    device.instead.putAll(Map.of("0E", "", "0C", ""));
    rig.start(TWO).pass(120);
    assertThat(rig.status())
        .startsWith("DOWN the link is up, but device 77 at network 5 MAC 0A does not reply");
    assertThat(device.requests).hasSizeLessThan(16);
    device.instead.clear();
    rig.pass(15);
    device.requests.clear();
    rig.pass(3);
    assertThat(device.requests).hasSize(3).isEqualTo(device.requests("0E"));
  }

  @Test
  void aLateReplyIsNotCreditedToTheNextRequest() {
    rig.start("a,AI1,float32,r");
    device.put(0, 1, "44 3F 80 00 00");
    device.delay = Duration.ofSeconds(4);
    rig.pass(30);
    assertThat(rig.shown("a")).isEqualTo("7.5");
    assertThat(rig.status()).startsWith("DOWN");
  }

  @Test
  void aLostRequestCostsNoMoreThanADelay() {
    rig.start(TWO);
    rig.far.framesToLose = 1;
    device.put(0, 1, "44 3F 80 00 00");
    rig.pass(7);
    assertThat(rig.shown("a")).isEqualTo("1.0");
    assertThat(rig.database.bus().sent(DeviceStatus.class)).allMatch(DeviceStatus::online);
  }

  @Test
  void onDemandOnlyTheWantedObjectIsRead() {
    rig.start(TWO, "interval=demand").pass(30);
    assertThat(device.requests).isEmpty();
    long id = rig.database.refresh("plant", Duration.ofSeconds(8), "b");
    rig.pass(1);
    assertThat(rig.database.refreshResult(id)).contains("");
    assertThat(device.requests).containsExactly("0E 0C 00 40 00 01 1E 09 55 09 6F 1F");
  }

  @Test
  void pollsDoNotPileUpBehindASlowDevice() {
    rig.start(TWO, "interval=100ms");
    device.delay = Duration.ofSeconds(2);
    device.requests.clear();
    rig.pass(20);
    assertThat(device.requests).hasSizeBetween(9, 11);
    assertThat(rig.driver.status("plant").figures().get("overruns")).isPositive();
  }

  @Property(seed = "1", tries = 100)
  void noReplyStopsThePolling(
      @ForAll @Size(max = 30) byte[] body, @ForAll @IntRange(min = 2, max = 7) int type) {
    BacnetPtpRig each = new BacnetPtpRig().start(TWO);
    each.device.instead.put("0E", type + "1 ID 0E " + Hex.of(body));
    each.pass(2);
    each.device.instead.clear();
    each.device.put(0, 1, "44 3F 80 00 00");
    assertThat(each.pass(6).shown("a")).isEqualTo("1.0");
  }

  private void startWithInputs(int count, String... keys) {
    IntStream.rangeClosed(1, count).forEach(number -> device.put(0, number, "44 40 F0 00 00"));
    rig.configure("plant", "name,address,type,count,interval\nt,AI1,float32," + count + ",1h", keys)
        .pass(10);
    assertThat(IntStream.range(0, count).mapToObj(index -> rig.shown("t[" + index + "]")))
        .containsOnly("7.5");
  }

  private String objectsPerRequest() {
    return device.requests.stream()
        .map(request -> String.valueOf(request.split("09 55").length - 1))
        .collect(Collectors.joining(" "));
  }
}
