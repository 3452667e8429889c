package io.ferrule.modbus.pdu.response;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.ferrule.modbus.ExceptionCode;
import io.ferrule.modbus.pdu.response.ReadDeviceIdentificationResponse.DeviceObject;
import io.ferrule.testkit.Hex;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The frames are the examples of the Modbus application protocol, V1.1b3, sections 6 and 7. */
class ResponsePduTest {
  static List<Arguments> examples() {
    return List.of(
        arguments("01 03 CD6B05", new ReadCoilsResponse(data("CD6B05"))),
        arguments("02 03 ACDB35", new ReadDiscreteInputsResponse(data("ACDB35"))),
        arguments("03 06 022B 0000 0064", new ReadHoldingRegistersResponse(data("022B 0000 0064"))),
        arguments("04 02 000A", new ReadInputRegistersResponse(data("000A"))),
        arguments("05 00AC FF00", new WriteSingleCoilResponse(172, 0xFF00)),
        arguments("06 0001 0003", new WriteSingleRegisterResponse(1, 3)),
        arguments("08 0000 A537", DiagnosticsResponse.ofWord(0, 0xA537)),
        arguments("0F 0013 000A", new WriteMultipleCoilsResponse(19, 10)),
        arguments("10 0001 0002", new WriteMultipleRegistersResponse(1, 2)),
        arguments("16 0004 00F2 0025", new MaskWriteRegisterResponse(4, 0xF2, 0x25)),
        arguments(
            "17 0C 00FE 0ACD 0001 0003 000D 00FF",
            new ReadWriteMultipleRegistersResponse(data("00FE 0ACD 0001 0003 000D 00FF"))),
        arguments("81 02", new ExceptionResponse(1, ExceptionCode.ILLEGAL_DATA_ADDRESS)),
        // Each object's length is that of its text.
        arguments(
            "2B 0E 01 01 00 00 03"
                + "0016"
                + ascii("Company identification")
                + "010F"
                + ascii("Product code XX")
                + "0205"
                + ascii("V2.11"),
            new ReadDeviceIdentificationResponse(
                1,
                1,
                false,
                0,
                List.of(
                    new DeviceObject(0, "Company identification"),
                    new DeviceObject(1, "Product code XX"),
                    new DeviceObject(2, "V2.11")))));
  }

  @ParameterizedTest
  @MethodSource("examples")
  void eachExampleIsDecodedAndEncoded(String pdu, ResponsePdu response) {
    assertThat(ResponsePdu.decode(Hex.bytes(pdu))).contains(response);
    assertThat(response.encode()).isEqualTo(Hex.bytes(pdu));
  }

  @Test
  void bitsCountFromTheLowestAndRegistersAreUnsigned() {
    ReadResponse coils = new ReadCoilsResponse(data("CD01"));
    assertThat(IntStream.range(0, 10).filter(coils::bit)).containsExactly(0, 2, 3, 6, 7, 8);
    ReadResponse registers = new ReadHoldingRegistersResponse(data("022B FFFE"));
    assertThat(IntStream.range(0, 2).map(registers::register)).containsExactly(555, 65534);
  }

  @Test
  void returnQueryDataMayBeLongerThanOneWord() {
    assertThat(ResponsePdu.decode(Hex.bytes("08 0000 A537 0102")))
        .contains(new DiagnosticsResponse(0, data("A537 0102")));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "03",
        "03 04 0001",
        "03 02 0001 00",
        "06 0001",
        "83",
        "83 02 00",
        "80 01",
        "08 0001 0000 0000",
        "2B 0E 01 01 00 00 01 00 05 41",
        "07 6D",
        "41 00"
      })
  void aWrongLengthOrAnUnsupportedFunctionIsNotDecoded(String pdu) {
    assertThat(ResponsePdu.decode(Hex.bytes(pdu))).isEmpty();
  }

  @Test
  void anyBytesAreRejectedOrDecodedWhole() {
    Random random = new Random(12);
    List<Arguments> examples = examples();
    int decoded = 0;
    for (int i = 0; i < 10_000; i++) {
      byte[] pdu = Hex.bytes((String) examples.get(i % examples.size()).get()[0]);
      pdu[random.nextInt(pdu.length)] = (byte) random.nextInt();
      byte[] changed =
          random.nextBoolean() ? pdu : Arrays.copyOf(pdu, 1 + random.nextInt(pdu.length + 2));
      Optional<ResponsePdu> response = ResponsePdu.decode(changed);
      if (response.isPresent()) {
        assertThat(response.get().encode()).hasSameSizeAs(changed);
        assertThat(ResponsePdu.decode(response.get().encode())).isEqualTo(response);
        decoded++;
      }
    }
    assertThat(decoded).isGreaterThan(1_000);
  }

  private static ByteBuffer data(String hex) {
    return ByteBuffer.wrap(Hex.bytes(hex));
  }

  private static String ascii(String text) {
    return Hex.of(text.getBytes(US_ASCII));
  }
}
