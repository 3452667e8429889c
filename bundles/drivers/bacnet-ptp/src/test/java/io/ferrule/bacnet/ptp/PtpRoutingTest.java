package io.ferrule.bacnet.ptp;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.point.Value;
import io.ferrule.api.point.Write;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PtpRoutingTest {
  private static final String ONE = "a,AI1,float32,r";

  private final BacnetPtpRig rig = new BacnetPtpRig();
  private final ScriptedBacnetDevice device = rig.device;

  @Test
  void withNoInstanceTheOnlyDeviceIsTakenAndALaterOneIsReported() {
    assertThat(rig.start(ONE, "instance=").pass(1).shown("a")).isEqualTo("7.5");
    rig.far.send(new ScriptedBacnetDevice(78, "0B").iAm());
    assertThat(rig.pass(1).status())
        .startsWith(
            "WARNING reading device 77 at network 5 MAC 0A, but other devices answer Who-Is too");
  }

  @Test
  void itNeverPicksAmongSeveralDevices() {
    rig.far.devices.add(new ScriptedBacnetDevice(78, "0B"));
    assertThat(rig.start(ONE, "instance=").pass(60).status())
        .isEqualTo(
            "DOWN several devices answer Who-Is, among them 77, 78; set the key instance to one of them");
    assertThat(device.requests).isEmpty();
  }

  @Test
  void theDeviceAtTheEndOfTheCableIsAskedWithoutADestination() {
    device.mac = "";
    assertThat(rig.start(ONE, "instance=").shown("a")).isEqualTo("7.5");
    assertThat(rig.far.npdus).last().asString().startsWith("01 0C FD E9 01 01 00 03");
  }

  @Test
  void aStaticAddressNeedsNoWhoIs() {
    device.answersWhoIs = false;
    assertThat(rig.start(ONE, "address=5:0a").shown("a")).isEqualTo("7.5");
    assertThat(rig.far.npdus).hasSize(2);
  }

  @Test
  void directSendsNoAddressesAndNoRouterMessages() {
    device.mac = "";
    assertThat(rig.start(ONE, "address=direct").shown("a")).isEqualTo("7.5");
    assertThat(rig.far.npdus).containsExactly("01 04 00 03 01 0E 0C 00 00 00 01 1E 09 55 09 6F 1F");
  }

  @Test
  void aDeviceThatIgnoresWhoIsIsAskedForEverAndTheStatusSaysWhatToTry() {
    device.answersWhoIs = false;
    rig.start(ONE).pass(2).far.send("01 80 01 00 05 00 06");
    assertThat(rig.pass(300).status())
        .contains("device 77 does not answer Who-Is", "reaches networks [5, 6]");
    assertThat(rig.far.npdus).contains("01 80 00");
    device.answersWhoIs = true;
    assertThat(rig.pass(10).shown("a")).isEqualTo("7.5");
  }

  @Test
  void aDeviceThatMovesIsFoundAgain() {
    rig.start(ONE);
    device.mac = "0C";
    device.put(0, 1, "44 3F 80 00 00");
    assertThat(rig.pass(20).shown("a")).isEqualTo("1.0");
  }

  @Test
  void aStrangerAtItsAddressIsNotAsked() {
    rig.start(ONE);
    ScriptedBacnetDevice stranger = new ScriptedBacnetDevice(78, "0A");
    rig.far.devices.set(0, stranger);
    rig.far.send(stranger.iAm());
    assertThat(rig.pass(30).status()).startsWith("DOWN");
    assertThat(stranger.requests).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "01 00, 1.0",
    "01 20 FD E9 01 01 FF, 1.0",
    "01 08 00 05 01 0A, 1.0",
    "01 08 00 05 01 0B, never read",
    "01 20 FD E9 01 02 FF, never read"
  })
  void aReplyCountsUnlessItIsFromOrForAnother(String head, String shown) {
    device.instead.put("0E", "");
    rig.start(ONE)
        .far
        .send(
            head
                + " 30 01 0E 0C 00 00 00 01 1E 29 55 4E 44 3F 80 00 00 4F 29 6F 4E 82 04 00 4F 1F");
    assertThat(rig.pass(1).shown("a")).isEqualTo(shown);
  }

  @Test
  void aRoutersRejectionIsReported() {
    rig.start(ONE, "address=6:01").far.send("01 80 03 01 00 06");
    assertThat(rig.pass(0.2).status())
        .contains("Reject-Message-To-Network 6: no route to that network");
  }

  @Test
  void aClashOfNetworkNumbersIsReported() {
    rig.start(ONE).far.send("01 80 01 FD E9");
    assertThat(rig.pass(1).status()).startsWith("WARNING network 65001 exists on the site already");
  }

  @ParameterizedTest
  @CsvSource({
    "01 80 00, 01 80 01 FD E9",
    "01 80 00 00 09, ''",
    "01 20 FF FF 00 FF 10 08, 01 28 FF FF 00 FD E9 01 01 FF 10 00 C4 02 3F FF FE 22 01 E0 91 03 22 03 E7",
    "01 2C FD E9 01 01 00 05 01 0A FF 00 03 09 0C 0C 02 3F FF FE 19 62, 01 28 00 05 01 0A FD E9 01 01 FF 30 09 0C 0C 02 3F FF FE 19 62 3E 21 01 3F",
    "01 2C 00 09 01 01 00 05 01 0A FF 00 03 09 0C, 01 A0 00 05 01 0A FF 03 01 00 09",
    "02 00, ''"
  })
  void theGatewayAnswersAsAHalfRouterAndAsADevice(String npdu, String answer) {
    rig.start(ONE, "interval=demand").far.npdus.clear();
    rig.far.send(npdu);
    assertThat(String.join("|", rig.pass(1).far.npdus)).isEqualTo(answer);
  }

  @Test
  void writesToSomeDevicesDoNotStarveTheReadsOfAnother() {
    rig.start(ONE);
    List<String> writers = List.of("78", "79", "80");
    for (String name : writers) {
      rig.far.devices.add(new ScriptedBacnetDevice(Integer.parseInt(name), name));
      rig.configure(name, "name,address,type,access\nset,AO1,float32,w", "instance=" + name);
    }
    rig.pass(1);
    for (int count = 0; count < 200; count++) {
      writers.forEach(
          name -> rig.database.write(name, Duration.ofMinutes(1), new Write("set", Value.of(1.0))));
    }
    device.requests.clear();
    rig.pass(10);
    assertThat(device.requests).hasSizeGreaterThan(8);
    assertThat(rig.far.devices.get(1).requests("0F")).hasSizeBetween(20, 199);
  }

  @Test
  void devicesShareALinkAndADeadOneSlowsNoOther() {
    ScriptedBacnetDevice second = new ScriptedBacnetDevice(78, "0B");
    second.put(0, 1, "44 3F 80 00 00");
    rig.far.devices.add(second);
    rig.start(ONE).configure("second", "name,address,type\na,AI1,float32", "instance=78").pass(2);
    assertThat(List.of(rig.shown("a"), rig.shown("second", "a"))).containsExactly("7.5", "1.0");

    rig.far.devices.remove(second);
    device.requests.clear();
    rig.pass(60);
    assertThat(device.requests).hasSizeBetween(59, 61);
    rig.delete("second");
    assertThat(rig.pass(2).status()).isEqualTo("OK");
    assertThat(rig.far.connections()).isOne();
  }

  @ParameterizedTest
  @CsvSource({"0A, false", "'', false", "0A, true"})
  void aDeviceThatWasFoundIsNotExchangedForAnotherWhileItIsAway(String mac, boolean swapped) {
    device.mac = mac;
    rig.start(ONE, "instance=").pass(2);
    if (swapped) {
      rig.swapDriver();
      rig.pass(2);
    }
    ScriptedBacnetDevice other = new ScriptedBacnetDevice(78, "0B");
    rig.far.devices.set(0, other);
    rig.far.restart();
    assertThat(rig.pass(90).status()).startsWith("DOWN").contains("device 77, which was found");
    assertThat(other.requests).isEmpty();

    rig.far.devices.add(device);
    assertThat(rig.pass(20).status()).isEqualTo("OK");
  }

  @Test
  void ofSeveralDevicesItDoesNotPickTheOneThatIsLeftAfterAReconnection() {
    rig.far.devices.add(new ScriptedBacnetDevice(78, "0B"));
    rig.start(ONE, "instance=").pass(5);
    rig.far.devices.remove(1);
    rig.far.restart();
    assertThat(rig.pass(120).status()).contains("several devices answer Who-Is");
    assertThat(rig.far.connections()).isEqualTo(2);
    assertThat(device.requests).isEmpty();
  }
}
