package io.ferrule.modbus.master;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.point.Value;
import io.ferrule.api.point.Write;
import io.ferrule.api.point.WriteResult;
import io.ferrule.modbus.link.MasterFrames;
import io.ferrule.testkit.Hex;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Literal frames. The RTU ones are the Delta manual's examples, with CRCs from pymodbus. */
class ModbusMasterFramesTest {
  private final ModbusMasterRig rig = new ModbusMasterRig();

  @ParameterizedTest
  @CsvSource({
    "1, 40001, int16, 01 03 00 00 00 01 84 0A, 01 03 02 00 FF F8 04, 255",
    "2, 00011, bool, 02 01 00 0A 00 01 DD FB, 02 01 01 01 90 0C, true",
    "25, 10197, bool, 19 02 00 C4 00 01 FB EF, 19 02 01 00 A7 28, false",
    "5, 40108, uint32, 05 03 00 6B 00 02 B4 53, 05 03 04 0A 1F 50 CD 70 78, 169824461",
    "5, 30108, uint16, 05 04 00 6B 00 01 41 92, 05 04 02 0A 1F 0F 98, 2591",
    "10, 00001, bool, 0A 01 00 00 00 01 FC B1, 0A 81 02 B0 53,"
        + " the device answers with exception 02 (illegal data address)"
  })
  void theManualsReadsComeOutByteForByte(
      int unit, String address, String type, String request, String reply, String value) {
    rig.line.onSend(frame -> rig.deliver(5, Hex.bytes(reply)));
    assertThat(rig.add(unit, "p," + address + "," + type).readFrom(unit, "p")).isEqualTo(value);
    assertThat(rig.line.sent()).containsExactly(request);
  }

  @ParameterizedTest
  @CsvSource({
    "00172, bool, 1, 11 05 00 AB FF 00 FF 4A, 11 05 00 AB FF 00 FF 4A",
    "40002, int16, 3, 11 06 00 01 00 03 9A 9B, 11 06 00 01 00 03 9A 9B",
    "40002, int32, 3, 11 10 00 01 00 02 04 00 00 00 03 26 A2, 11 10 00 01 00 02 12 98"
  })
  void theManualsWritesComeOutByteForByte(
      String address, String type, long value, String request, String reply) {
    rig.line.onSend(frame -> rig.deliver(5, Hex.bytes(reply)));
    rig.add(17, "p," + address + "," + type + ",w");
    assertThat(rig.writeTo(17, new Write("p", Value.of(value)))).isEqualTo(WriteResult.CONFIRMED);
    assertThat(rig.line.sent())
        .hasSizeLessThanOrEqualTo(2)
        .endsWith(request)
        .filteredOn(frame -> !frame.matches("11 0[13] .*"))
        .containsExactly(request);
  }

  @Test
  void asciiHasItsColonAndLrc() {
    byte[] reply = ":110302022BBD\r\n".getBytes(StandardCharsets.US_ASCII);
    rig.line.onSend(frame -> rig.deliver(5, reply));
    assertThat(rig.add(17, "p,40108,uint16", "framing=ascii").readFrom(17, "p")).isEqualTo("555");
    assertThat(rig.line.sent())
        .containsExactly(Hex.of(":1103006B000180\r\n".getBytes(StandardCharsets.US_ASCII)));
  }

  @Test
  void aTcpPortSpeaksTcpUnlessToldToSpeakRtu() {
    assertThat(rig.onTcp().add(1, "p,40001,int16").read("p")).isEqualTo("1000");
    assertThat(rig.line.sent())
        .singleElement()
        .asString()
        .endsWith("00 00 00 06 01 03 00 00 00 01");
    assertThat(rig.add(1, "p,40001,int16", "framing=rtu").read("p")).isEqualTo("1000");
    assertThat(rig.line.sent()).containsExactly("01 03 00 00 00 01 84 0A");
  }

  @ParameterizedTest
  @CsvSource({
    "1, 01, 42",
    "1, 00, 42",
    "1, FF, 42",
    "1, 09, 42",
    "255, 02, 42",
    "1, 02, unit 2: registers 002A; it is from unit 2: check the key unit"
  })
  void aTcpReplyMayNameAnyUnitButAnotherOnItsPort(int unit, String named, String shown) {
    rig.slaves.put(2, rig.slave);
    assertThat(rig.onTcp().add(2, "p,40001,int16").readFrom(2, "p")).isEqualTo("1000");
    rig.line.onSend(
        frame -> {
          String transaction = Hex.of(Arrays.copyOf(frame, 2));
          rig.deliver(5, Hex.bytes(transaction + " 0000 0005 " + named + " 03 02 002A"));
        });

    assertThat(rig.add(unit, "p,40001,int16").readFrom(unit, "p")).endsWith(shown);
  }

  @ParameterizedTest
  @CsvSource({"950, 3s, 555", "1050, 3s, no reply", "950, 1s, no reply"})
  void anAsciiReplyMayPauseForASecondUntilLateHasPassed(long pause, String late, String shown) {
    List<String> pieces = List.of(":1103", "0202", "2BBD", "\r\n");
    rig.line.onSend(
        frame -> {
          for (int i = 0; i < pieces.size(); i++) {
            rig.deliver(5 + pause * i, pieces.get(i).getBytes(StandardCharsets.US_ASCII));
          }
        });
    rig.add(17, "p,40108,uint16", "framing=ascii", "timeout=200ms", "retries=0", "late=" + late);

    assertThat(rig.readFrom(17, "p")).contains(shown);
  }

  @Test
  void devicesOnOneLineHaveTheirOwnBaudParityAndFraming() {
    List<String> heard = new ArrayList<>();
    rig.replyHandler =
        (request, reply) -> {
          heard.add(rig.line.label() + " " + request.length);
          rig.replyNormally(request, reply);
        };
    rig.slaves.put(2, new ScriptedSlave());
    rig.add(1, "p,40001,int16")
        .add(2, "p,40002,int16", "baud=19200", "format=7E1", "framing=ascii");
    assertThat(rig.readFrom(2, "p") + " " + rig.read("p")).isEqualTo("1001 1000");
    assertThat(heard).containsExactly("/dev/field (19200 7E1) 17", "/dev/field (9600 8N1) 8");
  }

  @Test
  void aBaudRateOnATcpPortEarnsAWarning() {
    rig.onTcp().add(1, "p,40001,int16", "baud=19200").read("p");
    assertThat(rig.driver.status("m1").detail()).contains("do nothing on a TCP port");
  }

  @Test
  void unitZeroWorksOnTcpAndIsNeverBroadcast() {
    rig.slaves.put(0, rig.slave);
    rig.add(0, "p,40001,int16,rw");
    assertThat(rig.writeTo(0, new Write("p", Value.of(1))).reason()).contains("broadcast");
    assertThat(rig.line.sent()).isEmpty();
    assertThat(rig.onTcp().readFrom(0, "p")).isEqualTo("1000");
  }

  @Test
  void theTrafficViewGetsDecodedFrames() {
    assertThat(MasterFrames.describe(true, Hex.bytes("01 03 00 00 00 02 C4 0B")))
        .as("it is a sound TCP frame too")
        .isEqualTo("unit 1: read holding:0-1");
  }
}
