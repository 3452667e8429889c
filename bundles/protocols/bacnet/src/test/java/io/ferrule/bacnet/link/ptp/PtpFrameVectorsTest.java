package io.ferrule.bacnet.link.ptp;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.bacnet.application.Apdu;
import io.ferrule.bacnet.application.IAm;
import io.ferrule.bacnet.application.Outcome;
import io.ferrule.bacnet.application.PropertyId;
import io.ferrule.bacnet.application.PropertyRef;
import io.ferrule.bacnet.application.PropertyResult;
import io.ferrule.bacnet.application.ReadProperty;
import io.ferrule.bacnet.application.ReadPropertyMultiple;
import io.ferrule.bacnet.application.WhoIs;
import io.ferrule.bacnet.application.WriteProperty;
import io.ferrule.bacnet.encoding.Datum;
import io.ferrule.bacnet.encoding.Encoder;
import io.ferrule.bacnet.encoding.Malformed;
import io.ferrule.bacnet.encoding.ObjectId;
import io.ferrule.bacnet.encoding.Octets;
import io.ferrule.bacnet.network.Address;
import io.ferrule.bacnet.network.Npdu;
import io.ferrule.bacnet.network.RouterMessage;
import io.ferrule.testkit.Hex;
import io.ferrule.testkit.NeedsOutsideFiles;
import io.ferrule.testkit.OutsideFiles;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Every frame that other implementations made or took, against what its description says. */
class PtpFrameVectorsTest {
  private static final PropertyRef AI_1 = value(ObjectId.ANALOG_INPUT, 1);
  private static final PropertyRef AI_16 = value(ObjectId.ANALOG_INPUT, 16);
  private static final PropertyRef AO_1 = value(ObjectId.ANALOG_OUTPUT, 1);
  private static final Address DEVICE = new Address(1, hex("01"));
  private static final Address CLIENT = new Address(2, hex("0B"));

  @TestFactory
  @NeedsOutsideFiles
  Stream<DynamicTest> everyRow(OutsideFiles outside) {
    return outside.rows("vectors/bacnet-ptp.tsv").stream()
        .map(
            row ->
                DynamicTest.dynamicTest(
                    row.get("name"), () -> check(row.get("name"), Hex.bytes(row.get("hex")))));
  }

  private static void check(String name, byte[] wire) throws Malformed {
    PtpScanResult scan = PtpFrameScanner.scan(wire);
    switch (name) {
      case "trigger" -> {
        assertThat(scan).isEqualTo(new PtpScanResult.Trigger(wire.length));
        assertThat(PtpFrame.TRIGGER.toArray()).isEqualTo(wire);
      }
      case "rx_only_xon_noise" ->
          assertThat(scan)
              .isEqualTo(
                  new PtpScanResult.ValidFrame(wire.length, new PtpFrame(0x14, hex("41 42"))));
      case "bad_data_crc" ->
          assertThat(scan).isEqualTo(new PtpScanResult.BadDataCrc(wire.length, 3));
      case "bad_header_crc" ->
          assertThat(scan).isEqualTo(new PtpScanResult.Noise(2, "bad header checksum"));
      case "bad_too_long" ->
          assertThat(scan)
              .isEqualTo(new PtpScanResult.Noise(6, "a frame of 502 octets; the most is 501"));
      default -> {
        PtpFrame frame = frame(name);
        assertThat(Hex.of(frame.encode().toArray())).isEqualTo(Hex.of(wire));
        assertThat(scan).isEqualTo(new PtpScanResult.ValidFrame(wire.length, frame));
        if (frame.isData() && frame.data().length() > 0) {
          assertThat(Npdu.decode(frame.data())).isEqualTo(npdu(name));
          assertThat(frame.toString()).doesNotContain("malformed");
        }
      }
    }
  }

  private static PtpFrame frame(String name) {
    if (name.matches("(ack|nak)[01]_xo(n|ff)")) {
      return PtpFrame.answer(
          name.startsWith("ack") ? PtpFrame.ACK : PtpFrame.NAK,
          name.charAt(3) - '0',
          name.endsWith("xon"));
    }
    return switch (name) {
      case "heartbeat_xoff" -> PtpFrame.of(PtpFrame.HEARTBEAT_XOFF);
      case "heartbeat_xon" -> PtpFrame.of(PtpFrame.HEARTBEAT_XON);
      case "connect_request" -> PtpFrame.of(PtpFrame.CONNECT_REQUEST);
      case "connect_response" -> PtpFrame.of(PtpFrame.CONNECT_RESPONSE);
      case "connect_response_password" -> PtpFrame.connectResponse("secret");
      case "disconnect_response" -> PtpFrame.of(PtpFrame.DISCONNECT_RESPONSE);
      case "disconnect_request_no_more_data" -> PtpFrame.disconnect(PtpFrame.FINISHED);
      case "disconnect_request_preempted" -> PtpFrame.disconnect(1);
      case "disconnect_request_bad_password" -> PtpFrame.disconnect(PtpFrame.BAD_PASSWORD);
      case "disconnect_request_other" -> PtpFrame.disconnect(PtpFrame.OTHER_REASON);
      case "disconnect_request_no_reason" -> PtpFrame.of(PtpFrame.DISCONNECT_REQUEST);
      case "data0_empty" -> PtpFrame.of(PtpFrame.DATA);
      case "data1_empty" -> PtpFrame.of(PtpFrame.DATA + 1);
      case "test_request_empty" -> test("");
      case "test_response_empty" -> PtpFrame.of(PtpFrame.TEST_RESPONSE);
      case "test_request_stuffed" -> test("10 11 13 90 91 93");
      case "test_response_stuffed" ->
          new PtpFrame(PtpFrame.TEST_RESPONSE, hex("10 11 13 90 91 93"));
      case "test_request_len16" -> test("41".repeat(16));
      case "test_request_len17" -> test("41".repeat(17));
      case "test_request_len19" -> test("41".repeat(19));
      case "header_crc_10" -> test("41".repeat(5));
      case "header_crc_11" -> test("41".repeat(6));
      case "header_crc_13" -> new PtpFrame(PtpFrame.TEST_RESPONSE, hex("41".repeat(171)));
      case "data_crc_both_stuffed" -> test("93 EC");
      case "test_request_preamble_in_data" -> test("55 FF 0C 00 00 44 42 41 43 6E 65 74 0D");
      case "test_request_max" -> test("10".repeat(501));
      case "who_is_global",
          "write_property_ack",
          "rpm_request",
          "read_property_routed_ack_no_snet",
          "read_property_routed_ack" ->
          new PtpFrame(PtpFrame.DATA + 1, npdu(name).encode());
      default -> new PtpFrame(PtpFrame.DATA, npdu(name).encode());
    };
  }

  private static Npdu npdu(String name) {
    return switch (name) {
      case "who_is_global" -> carry(Address.EVERYONE, null, WhoIs.ANYONE.toApdu());
      case "i_am_global" ->
          carry(Address.EVERYONE, null, new IAm(1, 480, IAm.NO_SEGMENTATION, 260).toApdu());
      case "read_property_local" -> carry(null, null, read(1));
      case "read_property_ack" -> carry(null, null, readAck(1));
      case "read_property_routed" -> carry(DEVICE, CLIENT, read(4));
      case "read_property_routed_ack_no_snet" -> carry(CLIENT, null, readAck(4));
      case "read_property_routed_ack" -> carry(CLIENT, DEVICE, readAck(4));
      case "write_property" ->
          carry(
              null,
              null,
              new Apdu.Request(
                  2, WriteProperty.SERVICE, 480, new WriteProperty(AO_1, real(7), 8).encode()));
      case "write_property_ack" -> carry(null, null, new Apdu.SimpleAck(2, WriteProperty.SERVICE));
      case "rpm_request" ->
          carry(
              null,
              null,
              new Apdu.Request(
                  3,
                  ReadPropertyMultiple.SERVICE,
                  480,
                  ReadPropertyMultiple.encodeRequest(List.of(AI_16, AO_1))));
      case "rpm_ack" -> {
        List<PropertyResult> results =
            List.of(
                new PropertyResult(AI_16, new Outcome.Found(real(22.5f))),
                new PropertyResult(AO_1, new Outcome.Found(real(7))));
        yield carry(
            null,
            null,
            new Apdu.ComplexAck(
                3, ReadPropertyMultiple.SERVICE, null, ReadPropertyMultiple.encodeAck(results)));
      }
      case "i_am_router_to_network" -> Npdu.of(RouterMessage.iAmRouter(2));
      case "who_is_router_to_network" ->
          Npdu.of(new RouterMessage(RouterMessage.WHO_IS_ROUTER, 0, List.of()));
      case "reject_message_to_network" ->
          Npdu.of(new RouterMessage(RouterMessage.REJECT, RouterMessage.NO_ROUTE, List.of(5)));
      default -> throw new AssertionError("no expectation for the row " + name);
    };
  }

  private static Npdu carry(@Nullable Address to, @Nullable Address from, Apdu apdu) {
    return Npdu.of(to, from, apdu instanceof Apdu.Request, apdu.encode());
  }

  private static Apdu read(int invokeId) {
    return new Apdu.Request(invokeId, ReadProperty.SERVICE, 480, ReadProperty.encodeRequest(AI_1));
  }

  private static Apdu readAck(int invokeId) {
    return new Apdu.ComplexAck(
        invokeId, ReadProperty.SERVICE, null, ReadProperty.encodeAck(AI_1, real(7.5f)));
  }

  private static PropertyRef value(int type, int instance) {
    return new PropertyRef(new ObjectId(type, instance), PropertyId.PRESENT_VALUE);
  }

  private static Octets real(float value) {
    return Encoder.of(new Datum.Real(value));
  }

  private static PtpFrame test(String data) {
    return new PtpFrame(PtpFrame.TEST_REQUEST, hex(data));
  }

  private static Octets hex(String hex) {
    return Octets.of(Hex.bytes(hex));
  }
}
