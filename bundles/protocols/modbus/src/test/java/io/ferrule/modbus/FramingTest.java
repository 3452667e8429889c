package io.ferrule.modbus;

import static io.ferrule.modbus.Direction.REPLY;
import static io.ferrule.modbus.Direction.REQUEST;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.testkit.Hex;
import java.util.Arrays;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FramingTest {
  private static final Frame READ = new Frame(0x1501, 0x11, Hex.bytes("03 00 6B 00 03"));

  @Test
  void oneRequestInEachFramingHasItsPublishedBytes() {
    assertThat(Hex.of(Framing.RTU.encode(READ))).isEqualTo("11 03 00 6B 00 03 76 87");
    assertThat(Framing.ASCII.encode(READ)).asString(US_ASCII).isEqualTo(":1103006B00037E\r\n");
    assertThat(Hex.of(Framing.TCP.encode(READ))).isEqualTo("15 01 00 00 00 06 11 03 00 6B 00 03");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          REQUEST | 11 01 00 13 00 25 0E 84 | unit 17: read coil:19-55
          REPLY   | 11 01 05 CD 6B B2 0E 1B 45 E6 | unit 17: bits 1 0 1 1 0 0 1 1 ...
          REQUEST | 11 02 00 C4 00 16 BA A9 | unit 17: read discrete:196-217
          REPLY   | 11 03 06 AE 41 56 52 43 40 49 AD | unit 17: registers AE41 5652 4340
          REQUEST | 11 04 00 08 00 01 B2 98 | unit 17: read input:8
          REQUEST | 11 05 00 AC FF 00 4E 8B | unit 17: write coil:172 = 1
          REPLY   | 11 06 00 01 00 03 9A 9B | unit 17: wrote holding:1
          REQUEST | 11 10 00 01 00 02 04 00 0A 01 02 C6 F0 | unit 17: write holding:1-2 = 000A 0102
          REPLY   | 11 0F 00 13 00 0A 26 99 | unit 17: wrote coil:19-28
          REPLY   | 0A 81 02 B0 53 | unit 10: function 1 refused with exception 02 (illegal data address)
          """)
  void publishedRtuFramesAreMeasuredAndDescribed(Direction direction, String hex, String words) {
    byte[] frame = Hex.bytes(hex);
    assertThat(Framing.RTU.measure(Octets.of(frame), 0, direction)).isEqualTo(frame.length);
    assertThat(Framing.RTU.describe(frame, direction)).isEqualTo(words);
  }

  @ParameterizedTest
  @CsvSource({
    "REQUEST, 07",
    "REPLY, 07 6D",
    "REPLY, 0B FF FF 01 08",
    "REPLY, 0C 08 00 00 01 08 01 21 20 00",
    "REQUEST, 14 0E 06 00 04 00 01 00 02 06 00 03 00 09 00 02",
    "REQUEST, 18 04 DE",
    "REPLY, 18 00 06 00 02 01 B8 12 84",
    "REQUEST, 2B 0E 01 00",
    "REPLY, 2B 0E 01 01 00 00 02 00 02 41 42 01 01 43"
  })
  void functionsThatOnlyOtherSlavesServeHaveKnownLengths(Direction direction, String pdu) {
    assertThat(direction.fits(Hex.bytes(pdu))).isTrue();
    assertThat(direction.fits(Hex.bytes(pdu + "00"))).isFalse();
  }

  @Test
  void asciiTakesLowerCaseDigits() {
    byte[] frame = ":1103006b00037e\r\n".getBytes(US_ASCII);
    assertThat(Framing.ASCII.describe(frame, REQUEST)).isEqualTo("unit 17: read holding:107-109");
  }

  @Test
  void anotherProtocolsTcpFrameCanBeSkippedButIsNotIntact() {
    Octets other = Octets.of(Hex.bytes("00 01 00 07 00 02 01 03"));
    assertThat(Framing.TCP.measure(other, 0, REQUEST)).isEqualTo(8);
    assertThat(Framing.TCP.intact(other, 0, 8)).isFalse();
    assertThat(Framing.TCP.measure(Octets.of(Hex.bytes("00 01 00 00 00 FF")), 0, REQUEST))
        .isEqualTo(Framing.INVALID);
  }

  @Property(seed = "11")
  void aFrameIsIncompleteUntilItsLastByteAndThenDecodes(
      @ForAll Framing framing,
      @ForAll @IntRange(max = 255) int unit,
      @ForAll @Size(max = 251) byte[] data) {
    byte[] pdu = readReply(data);
    byte[] wire = framing.encode(new Frame(0, unit, pdu));
    for (int cut = 0; cut < wire.length; cut++) {
      assertThat(framing.measure(Octets.of(Arrays.copyOf(wire, cut)), 0, REPLY)).isZero();
    }
    Octets followed = Octets.of(Arrays.copyOf(wire, wire.length + 3));
    assertThat(framing.measure(followed, 0, REPLY)).isEqualTo(wire.length);
    assertThat(framing.decode(wire).unit()).isEqualTo(unit);
    assertThat(framing.decode(wire).pdu()).isEqualTo(pdu);
  }

  @Property(seed = "12")
  void aFlippedBitSpoilsASerialFrame(
      @ForAll boolean ascii,
      @ForAll @Size(max = 251) byte[] data,
      @ForAll @IntRange(max = 600) int where,
      @ForAll @IntRange(max = 4) int bit) {
    Framing framing = ascii ? Framing.ASCII : Framing.RTU;
    byte[] wire = framing.encode(new Frame(0, 1, readReply(data)));
    wire[where % wire.length] ^= (byte) (1 << bit);
    assertThat(framing.intact(Octets.of(wire), 0, wire.length)).isFalse();
  }

  @Property(seed = "13", tries = 2000)
  void anyBytesAreMeasuredWithinTheirLengthAndAnyPduHasADescription(
      @ForAll Framing framing,
      @ForAll Direction direction,
      @ForAll @IntRange(max = 44) int function,
      @ForAll @Size(max = 12) byte[] data) {
    assertThat(framing.measure(Octets.of(data), 0, direction)).isBetween(-1, data.length);
    byte[] pdu = new byte[data.length + 1];
    pdu[0] = (byte) function;
    System.arraycopy(data, 0, pdu, 1, data.length);
    assertThat(framing.describe(framing.encode(new Frame(0, 9, pdu)), direction))
        .contains("unit 9: ");
  }

  private static byte[] readReply(byte[] data) {
    byte[] pdu = new byte[data.length + 2];
    pdu[0] = 1;
    pdu[1] = (byte) data.length;
    System.arraycopy(data, 0, pdu, 2, data.length);
    return pdu;
  }
}
