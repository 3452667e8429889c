package io.ferrule.s7;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.s7.Frame.Telegram;
import io.ferrule.testkit.Hex;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;

class FramingTest {
  @Property(seed = "1")
  void aFrameIsFoundWithItsLastByteAndNoSooner(@ForAll @Size(max = 246) byte[] pdu) {
    Telegram frame = new Telegram(2, 0, 0x6C, Bytes.of(pdu));
    byte[] bytes = frame.encode();
    for (int length = 0; length < bytes.length; length++) {
      assertThat(Framing.scan(i -> bytes[i] & 0xFF, length, false)).isEqualTo(new Framing.More());
    }
    assertThat(Framing.scan(bytes)).isEqualTo(new Framing.Found(frame, bytes.length));
  }

  @Property(seed = "2")
  void noChangeOfOneByteLeavesATelegram(
      @ForAll @Size(min = 1, max = 246) byte[] pdu,
      @ForAll @IntRange(min = 1, max = 255) int place,
      @ForAll @IntRange(min = 1, max = 255) int change) {
    byte[] bytes = new Telegram(2, 0, 0x6C, Bytes.of(pdu)).encode();
    bytes[1 + place % (bytes.length - 1)] ^= (byte) change;
    assertThat(Framing.scan(bytes)).isInstanceOf(Framing.Junk.class);
  }

  @Property(seed = "3")
  void anyBytesOnASilentLineAreUsedUp(@ForAll @Size(min = 1, max = 300) byte[] bytes) {
    Framing.Scan scan = Framing.scan(bytes);
    int length =
        scan instanceof Framing.Found found ? found.length() : ((Framing.Junk) scan).length();
    assertThat(length).isBetween(1, bytes.length);
  }

  @Test
  void delimitersInTheDataOfADamagedFrameAreNotFrames() {
    assertThat(Framing.scan(Hex.bytes("68 05 05 68 00 02 08 E5 E5 00 16")))
        .isEqualTo(new Framing.Junk(11, "bad checksum"));
    assertThat(Framing.scan(Hex.bytes("68 05 05 68 00 02 08 E5")))
        .isEqualTo(new Framing.Junk(8, "the frame broke off"));
  }

  @Test
  void aFixedLengthDataFrameIsRead() {
    assertThat(Framing.scan(Hex.bytes("A2 05 01 08 01 02 03 04 05 06 07 E5 0F 16")))
        .isEqualTo(
            new Framing.Found(
                new Telegram(5, 1, 8, Bytes.of(Hex.bytes("01 02 03 04 05 06 07 E5"))), 14));
  }
}
