package io.ferrule.modbus;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import io.ferrule.testkit.Hex;
import java.nio.ByteBuffer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RequestTest {
  @Test
  void theSpecificationsExamplesDecode() throws Refusal {
    assertThat(decode("01 00 13 00 13")).isEqualTo(new Request.Read(Area.COIL, 19, 19));
    assertThat(decode("0F 00 13 00 0A 02 CD 01"))
        .isEqualTo(new Request.Write(Area.COIL, 19, 10, data("CD 01")));
    assertThat(decode("17 00 03 00 06 00 0E 00 03 06 00 FF 00 FF 00 FF"))
        .isEqualTo(
            new Request.ReadWrite(
                new Request.Read(Area.HOLDING, 3, 6),
                new Request.Write(Area.HOLDING, 14, 3, data("00 FF 00 FF 00 FF"))));
    assertThat(decode("08 00 00 A5 37")).isEqualTo(new Request.Diagnose(0, 0xA537));
    assertThat(decode("2B 0E 01 00")).isEqualTo(new Request.Identify(1, 0));
    assertThat(((Request.MaskWrite) decode("16 00 04 00 F2 00 25")).applyTo(0x12)).isEqualTo(0x17);
  }

  @Test
  void theLargestRequestsAreAccepted() throws Refusal {
    assertThat(decode("02 00 00 07 D0")).isEqualTo(new Request.Read(Area.DISCRETE, 0, 2000));
    assertThat(decode("04 FF 83 00 7D")).isEqualTo(new Request.Read(Area.INPUT, 65411, 125));
    assertThat(decode("0F 00 00 07 B0 F6" + "00".repeat(246)).writes()).isTrue();
    assertThat(decode("10 00 00 00 7B F6" + "00".repeat(246)).writes()).isTrue();
  }

  @ParameterizedTest
  @CsvSource({
    "41 00, 1",
    "07, 1",
    "2B 0D 00 00, 1",
    "03 FF FF 00 02, 2",
    "03 00 00 00 00, 3",
    "03 00 00 00 7E, 3",
    "03 FF FF 00 7E, 3",
    "01 00 00 07 D1, 3",
    "03 00 00 00, 3",
    "03 00 00 00 01 00, 3",
    "05 00 00 00 01, 3",
    "0F 00 00 00 09 01 FF, 3",
    "10 00 00 00 02 02 00 01, 3",
    "10 00 00 00 00 00, 3",
    "17 FF FF 00 02 00 00 00 00 00, 3",
    "08 00, 3",
    "2B 0E 05 00, 3"
  })
  void aFaultyRequestEarnsTheSpecificationsException(String pdu, int code) {
    assertThatExceptionOfType(Refusal.class)
        .isThrownBy(() -> decode(pdu))
        .satisfies(refusal -> assertThat(refusal.code().code()).isEqualTo(code));
  }

  private static Request decode(String hex) throws Refusal {
    return Request.decode(Hex.bytes(hex));
  }

  private static ByteBuffer data(String hex) {
    return ByteBuffer.wrap(Hex.bytes(hex));
  }
}
