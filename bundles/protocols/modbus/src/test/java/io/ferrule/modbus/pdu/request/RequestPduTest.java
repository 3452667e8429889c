package io.ferrule.modbus.pdu.request;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.ferrule.modbus.Area;
import io.ferrule.modbus.ExceptionCode;
import io.ferrule.modbus.Refusal;
import io.ferrule.testkit.Hex;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The frames are the examples of the Modbus application protocol, V1.1b3, section 6. */
class RequestPduTest {
  static List<Arguments> examples() {
    return List.of(
        arguments("01 0013 0013", new ReadCoilsRequest(19, 19)),
        arguments("02 00C4 0016", new ReadDiscreteInputsRequest(196, 22)),
        arguments("03 006B 0003", new ReadHoldingRegistersRequest(107, 3)),
        arguments("04 0008 0001", new ReadInputRegistersRequest(8, 1)),
        arguments("05 00AC FF00", new WriteSingleCoilRequest(172, true)),
        arguments("06 0001 0003", new WriteSingleRegisterRequest(1, 3)),
        arguments("08 0000 A537", new DiagnosticsRequest(0, data("A537"))),
        arguments("0F 0013 000A 02 CD01", new WriteMultipleCoilsRequest(19, 10, data("CD01"))),
        arguments(
            "10 0001 0002 04 000A 0102",
            new WriteMultipleRegistersRequest(1, 2, data("000A 0102"))),
        arguments("16 0004 00F2 0025", new MaskWriteRegisterRequest(4, 0xF2, 0x25)),
        arguments(
            "17 0003 0006 000E 0003 06 00FF 00FF 00FF",
            new ReadWriteMultipleRegistersRequest(
                new ReadHoldingRegistersRequest(3, 6),
                new WriteMultipleRegistersRequest(14, 3, data("00FF 00FF 00FF")))),
        arguments("2B 0E 01 00", new ReadDeviceIdentificationRequest(1, 0)));
  }

  @ParameterizedTest
  @MethodSource("examples")
  void eachExampleIsDecodedAndEncoded(String pdu, RequestPdu request) throws Refusal {
    assertThat(RequestPdu.decode(Hex.bytes(pdu))).isEqualTo(request);
    assertThat(request.encode()).isEqualTo(Hex.bytes(pdu));
  }

  @ParameterizedTest
  @CsvSource({
    "COIL, 19, 19, CD6B05, 01 03 CD6B05",
    "DISCRETE, 196, 22, ACDB35, 02 03 ACDB35",
    "HOLDING, 107, 3, 022B 0000 0064, 03 06 022B 0000 0064",
    "INPUT, 8, 1, 000A, 04 02 000A"
  })
  void aReadKnowsItsResponse(Area area, int address, int quantity, String data, String response) {
    ReadRequest read = ReadRequest.of(area, address, quantity);
    assertThat(read.area()).isEqualTo(area);
    assertThat(read.byteCount()).isEqualTo(Hex.bytes(data).length);
    assertThat(read.response(data(data)).encode()).isEqualTo(Hex.bytes(response));
  }

  @ParameterizedTest
  @CsvSource({
    "05 00AC FF00, coil:172, 01, 05 00AC FF00",
    "05 00AC 0000, coil:172, 00, 05 00AC 0000",
    "06 0001 0003, holding:1, 0003, 06 0001 0003",
    "0F 0013 000A 02 CD01, coil:19-28, CD01, 0F 0013 000A",
    "10 0001 0002 04 000A 0102, holding:1-2, 000A 0102, 10 0001 0002"
  })
  void aWriteKnowsItsValuesAndItsResponse(String pdu, String range, String data, String response)
      throws Refusal {
    WriteRequest write = (WriteRequest) RequestPdu.decode(Hex.bytes(pdu));
    assertThat(write.area().range(write.address(), write.quantity())).isEqualTo(range);
    assertThat(write.data()).isEqualTo(data(data));
    assertThat(write.response().encode()).isEqualTo(Hex.bytes(response));
  }

  @Test
  void aMaskWriteChangesOnlyTheBitsOutsideItsAndMask() {
    MaskWriteRegisterRequest write = new MaskWriteRegisterRequest(4, 0xF2, 0x25);
    assertThat(write.applyTo(0x12)).isEqualTo(0x17);
    assertThat(write.response().encode()).isEqualTo(Hex.bytes("16 0004 00F2 0025"));
  }

  @Test
  void anyBytesAreRefusedOrEncodeToThemselves() {
    Random random = new Random(12);
    List<Arguments> examples = examples();
    int decoded = 0;
    for (int i = 0; i < 10_000; i++) {
      byte[] pdu = Hex.bytes((String) examples.get(i % examples.size()).get()[0]);
      pdu[random.nextInt(pdu.length)] = (byte) random.nextInt();
      byte[] changed =
          random.nextBoolean() ? pdu : Arrays.copyOf(pdu, 1 + random.nextInt(pdu.length + 2));
      try {
        assertThat(RequestPdu.decode(changed).encode()).isEqualTo(changed);
        decoded++;
      } catch (Refusal refusal) {
        assertThat(refusal.code().code())
            .isLessThanOrEqualTo(ExceptionCode.ILLEGAL_DATA_VALUE.code());
      }
    }
    assertThat(decoded).isGreaterThan(1_000);
  }

  private static ByteBuffer data(String hex) {
    return ByteBuffer.wrap(Hex.bytes(hex));
  }
}
