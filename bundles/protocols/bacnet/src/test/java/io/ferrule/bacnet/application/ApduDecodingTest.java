package io.ferrule.bacnet.application;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.bacnet.encoding.Encoder;
import io.ferrule.bacnet.encoding.Malformed;
import io.ferrule.bacnet.encoding.Octets;
import io.ferrule.bacnet.network.Npdu;
import io.ferrule.testkit.Hex;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The parsers of NPDUs, APDUs and services, tested through the Narrator and the Responder. */
class ApduDecodingTest {
  private static final Map<String, String> WORDS =
      Map.of(
          "01 20 FF FF 00 FF 10 08 09 03 19 04", "Who-Is 3-4, to all networks",
          "01 08 00 05 02 0A 0B 10 00 C4 02 00 00 01 22 01 E0 91 03 22 01 04",
              "I-Am device 1, from network 5 MAC 0A 0B",
          "01 04 00 03 01 0C 0C 02 00 00 07 19 4C 29 00", "request 1: ReadProperty device:7 ",
          "01 00 30 01 0C 0C 00 00 00 01 19 55 3E 44 40 F0 00 00 3F",
              "reply 1: analog-input:1 present-value = 7.5",
          "01 04 00 03 02 0F 0C 00 40 00 01 19 55 3E 00 3F 49 08",
              "request 2: WriteProperty analog-output:1 present-value = NULL at priority 8",
          "01 04 00 03 03 0E 0C 00 00 00 10 1E 09 55 09 6F 1F",
              "request 3: ReadPropertyMultiple, 2 properties from analog-input:16",
          "01 00 30 03 0E 0C 00 00 00 10 1E 29 55 4E 91 01 4F 29 6F 5E 91 02 91 20 5F 1F",
              "reply 3: 1 values, 1 errors",
          "01 00 50 04 0C 91 01 91 1F", "reply 4: unknown object (BACnet error class 1, code 31)",
          "01 00 71 05 04", "reply 5: aborted: segmentation not supported",
          "01 80 03 01 00 05", "Reject-Message-To-Network 5: no route to that network");
  private static final List<String> MESSAGES = WORDS.keySet().stream().sorted().toList();
  private static final Responder DEVICE =
      new Responder(new IAm(7, 480, IAm.NO_SEGMENTATION, 999), "box", true, List.of());

  @Test
  void messagesAreDecodedToText() {
    WORDS.forEach(
        (hex, words) -> assertThat(Narrator.describe(Octets.of(Hex.bytes(hex)))).startsWith(words));
  }

  @ParameterizedTest
  @CsvSource({
    "10 08, 10 00 C4 02 00 00 07 22 01 E0 91 03 22 03 E7",
    "10 08 09 08 19 09, ''",
    "00 03 01 0C 0C 02 3F FF FF 19 4D, 30 01 0C 0C 02 00 00 07 19 4D 3E 74 00 62 6F 78 3F",
    "00 03 01 0C 0C 02 00 00 07 19 4C 29 00, 30 01 0C 0C 02 00 00 07 19 4C 29 00 3E 21 01 3F",
    "00 03 01 0C 0C 02 00 00 07 19 4C 29 02, 50 01 0C 91 02 91 2A",
    "00 03 01 0C 0C 00 00 00 07 19 55, 50 01 0C 91 01 91 1F",
    "00 00 01 0E 0C 02 00 00 07 1E 09 08 1F, 71 01 04",
    "00 03 01 0F 0C 02 00 00 07 19 4D 3E 00 3F, 50 01 0F 91 02 91 28",
    "00 03 01 14 09 00, 60 01 09"
  })
  void aSmallDeviceAnswers(String request, String reply) throws Malformed {
    Optional<Apdu> answer = DEVICE.answer(Apdu.decode(Octets.of(Hex.bytes(request))));
    assertThat(answer.map(apdu -> apdu.encode().toString()).orElse("")).isEqualTo(reply);
  }

  @Property(seed = "1", tries = 3000)
  void aChangedOrShortenedMessageIsReadOrCalledMalformed(
      @ForAll @IntRange(max = 9) int which,
      @ForAll @IntRange(max = 99) int place,
      @ForAll byte octet,
      @ForAll @IntRange(max = 6) int cut) {
    byte[] bytes = Hex.bytes(MESSAGES.get(which));
    bytes[place % bytes.length] = octet;
    survive(Octets.of(Arrays.copyOf(bytes, Math.max(0, bytes.length - cut))));
  }

  @Property(seed = "2", tries = 1000)
  void anyTailIsReadOrCalledMalformed(
      @ForAll @IntRange(max = 9) int which,
      @ForAll @IntRange(max = 99) int keep,
      @ForAll @Size(max = 30) byte[] tail) {
    Octets message = Octets.of(Hex.bytes(MESSAGES.get(which)));
    survive(
        new Encoder()
            .octets(message.slice(0, keep % message.length()))
            .octets(Octets.of(tail))
            .done());
  }

  private static void survive(Octets octets) {
    String words = Narrator.describe(octets);
    assertThat(words).isNotBlank();
    try {
      Npdu npdu = Npdu.decode(octets);
      assertThat(Npdu.decode(npdu.encode())).isEqualTo(npdu);
      if (!npdu.forRouters()) {
        Apdu apdu = Apdu.decode(npdu.payload());
        assertThat(Apdu.decode(apdu.encode())).isEqualTo(apdu);
        assertThat(DEVICE.answer(apdu).isPresent() || !(apdu instanceof Apdu.Request)).isTrue();
      }
    } catch (Malformed malformed) {
      assertThat(words).startsWith("malformed: ");
    }
  }
}
