package io.ferrule.bacnet.server;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.bacnet.application.Narrator;
import io.ferrule.bacnet.encoding.Malformed;
import io.ferrule.testkit.Hex;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Seeded damage to good requests: the server sends a well-formed answer or none, and keeps running.
 */
class DamagedRequestTest extends BacnetServerTestBase {
  static final List<String> REQUESTS =
      List.of(
          "01 04 02 05 01 0C 0C 00 40 03 EA 19 57 29 08",
          "01 04 02 00 01 0E 0C 02 00 00 07 1E 09 08 09 4C 19 01 1F",
          "01 04 00 05 03 0F 0C 00 40 03 EA 19 55 3E 44 41 B4 00 00 3F 49 08",
          "01 04 00 05 03 0F 0C 00 00 03 E9 19 51 3E 11 3F",
          "01 24 00 63 02 00 01 FF 00 05 04 10 0C 01 00 00 03 1E 09 55 2E 91 01 2F 39 08 1F",
          "01 0C 00 09 01 2A 00 05 01 05 09 12 1C 00 00 03 E9 29 01 39 3C",
          "01 04 00 05 01 11 09 01 19 00 2C 00 61 62 63",
          "01 20 FF FF 00 FF 10 07 09 01 19 09 3C 00 4F 41 54",
          "01 00 10 00 C4 02 00 00 08 22 05 C4 91 01 22 03 E7",
          "01 00 40 01 00 04",
          "01 80 00 00 63");

  @ParameterizedTest
  @ValueSource(strings = {"single", "virtual"})
  void survivesDamagedRequests(String mode) throws Malformed {
    rig.start("mode=" + mode, "virtual.network=99", "password=not in any request");
    Random random = new Random(7);
    for (int round = 0; round < 6000; round++) {
      byte[] bytes = Hex.bytes(REQUESTS.get(round % REQUESTS.size()));
      for (int hits = 1 + random.nextInt(3); hits > 0; hits--) {
        bytes[random.nextInt(bytes.length)] ^=
            (byte) (random.nextBoolean() ? 1 << random.nextInt(8) : random.nextInt());
      }
      String npdu =
          Hex.of(
              Arrays.copyOf(
                  bytes, random.nextInt(4) == 0 ? random.nextInt(bytes.length + 3) : bytes.length));
      rig.feed(false, npdu);
      rig.clock.advanceMillis(20);
      for (RecordingDataLink.SentNpdu sent : rig.link.sent) {
        assertThat(Narrator.describe(sent.npdu().encode()))
            .as(npdu)
            .doesNotContain("malformed", "aborted: no reason");
        assertThat(sent.npdu().payload().length()).isLessThanOrEqualTo(1476);
      }
      rig.link.sent.clear();
    }
    assertThat(rig.figure("malformed")).isGreaterThan(1000);
    assertThat(rig.name(BacnetServerRig.DEVICE)).isEqualTo("Ferrule 7");
  }
}
