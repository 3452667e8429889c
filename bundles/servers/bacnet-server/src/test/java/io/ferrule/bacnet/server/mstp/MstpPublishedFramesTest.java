package io.ferrule.bacnet.server.mstp;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.bacnet.encoding.Octets;
import io.ferrule.bacnet.link.Crc;
import io.ferrule.testkit.Hex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Frames that other implementations have put on a line. */
class MstpPublishedFramesTest {
  private static Octets octets(String hex) {
    return Octets.of(Hex.bytes(hex));
  }

  /** The examples of ASHRAE 135, Annex G, as the tests of bacnet-stack give them. */
  @Test
  void theChecksumsAreThoseOfTheStandardsExamples() {
    assertThat(new MstpFrame(MstpFrame.TOKEN, 0x10, 0x05).encode())
        .hasToString("55 FF 00 10 05 00 00 8C");
    assertThat(Crc.data(octets("01 22 30"))).isEqualTo(0xBD10);
  }

  /** From the tests of github.com/jtroo/bacnet_parse. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "55 FF 05 0C 7F 00 1F 35 01 0C 00 01 06 C0 A8 01 12 BA C0 02 01 6A 0F 0C 00 80 00 0A"
            + " 19 55 3E 44 41 E8 00 01 3F 49 09 C9 6F"
            + "| 127 to 12: request 106: WriteProperty analog-value:10 present-value = 29.000002"
            + " at priority 9, from network 1 MAC C0 A8 01 12 BA C0",
        "55 FF 06 7F 02 00 1D 90 01 20 00 01 06 C0 A8 01 0A BA C0 FF 30 BD 0C 0C 00 80 00 0E"
            + " 19 55 3E 44 3E CE 72 AD 3F E7 AD"
            + "| 2 to 127: reply 189: analog-value:14 present-value = 0.40321866,"
            + " to network 1 MAC C0 A8 01 0A BA C0"
      })
  void routedMessagesAreReadAndWrittenAlike(String wire, String words) {
    MstpFrame frame = ((MstpScanResult.ValidFrame) MstpScanResult.of(octets(wire))).frame();
    assertThat(frame).hasToString(words);
    assertThat(frame.encode()).hasToString(wire);
  }

  /**
   * A node of the CAS BACnet Stack joins a router's ring, in the log that the README of
   * github.com/chipkin/BACnetServerMSTPExampleCPP shows. Ours takes its place. The log leaves out
   * the polls of addresses 4 to 8.
   */
  @Test
  void itSendsWhatAnotherNodeSentOnARealLine() {
    String token = "55 FF 00 00 0A 00 00 05";
    String passed = "55 FF 00 0A 00 00 00 AF";
    String iAm = "01 20 FF FF 00 FF 10 00 C4 02 05 F3 6F 22 05 C4 91 03 22 01 85";
    String read = "01 0C 00 0B 06 C0 A8 01 7E BA C0 00 05 C0 0C 0C 02 05 F3 6F 19 0B";
    String value =
        "01 20 00 0B 06 C0 A8 01 7E BA C0 FF 30 C0 0C 0C 02 05 F3 6F 19 0B 3E 22 0B B8 3F";
    MstpNodeRig bench = new MstpNodeRig("mac=0");
    bench.link.send(Octets.EMPTY, MstpNodeRig.npdu(iAm));

    assertThat(bench.says("55 FF 01 06 0A 00 00 B0")).isEmpty();
    // The log names this poll of address 0, but does not show its bytes.
    assertThat(bench.says(new MstpFrame(MstpFrame.POLL_FOR_MASTER, 0, 10).encode().toString()))
        .containsExactly("55 FF 02 0A 00 00 00 A0");
    assertThat(bench.says(token)).containsExactly("55 FF 06 FF 00 00 15 16 " + iAm + " EC 0C");
    assertThat(bench.waits(570))
        .startsWith("55 FF 01 01 00 00 00 F5", "55 FF 01 02 00 00 00 6D", "55 FF 01 03 00 00 00 E4")
        .endsWith("55 FF 01 09 00 00 00 B1", "55 FF 01 0A 00 00 00 29");
    assertThat(bench.says("55 FF 02 00 0A 00 00 0A")).containsExactly(passed);

    bench.says("55 FF 05 00 0A 00 16 6E " + read + " D0 DF");
    assertThat(bench.arrivals.get(0).npdu()).hasToString(read);
    assertThat(bench.waits(200)).containsExactly("55 FF 07 0A 00 00 00 38");
    bench.link.reply(bench.arrivals.get(0), MstpNodeRig.npdu(value));
    assertThat(bench.says(token)).containsExactly("55 FF 06 0A 00 00 1B B7 " + value + " 5A 4C");
    assertThat(bench.waits(40)).containsExactly(passed);
  }
}
