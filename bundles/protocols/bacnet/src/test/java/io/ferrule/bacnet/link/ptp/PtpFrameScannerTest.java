package io.ferrule.bacnet.link.ptp;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.bacnet.encoding.Encoder;
import io.ferrule.bacnet.encoding.Octets;
import io.ferrule.bacnet.link.ScriptedPtpPeer;
import io.ferrule.testkit.Hex;
import java.util.Arrays;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;

class PtpFrameScannerTest {
  @Property(seed = "1", tries = 100)
  void aFrameIsFoundWithItsLastByteAndNoSooner(
      @ForAll @IntRange(max = 255) int type, @ForAll @Size(max = 501) byte[] data) {
    PtpFrame frame = new PtpFrame(type, Octets.of(data));
    byte[] wire = frame.encode().toArray();
    assertThat(wire).doesNotContain(0x11, 0x13);
    for (int length = 0; length < wire.length; length++) {
      PtpScanResult.Incomplete part =
          (PtpScanResult.Incomplete) PtpFrameScanner.scan(Arrays.copyOf(wire, length));
      assertThat(part.missing()).isBetween(1, wire.length - length);
      assertThat(part.npdu()).isEqualTo(frame.data().slice(0, part.npdu().length()));
    }
    assertThat(PtpFrameScanner.scan(wire))
        .isEqualTo(new PtpScanResult.ValidFrame(wire.length, frame));
  }

  @Property(seed = "2")
  void noFlippedBitGivesAnotherFrame(
      @ForAll @Size(max = 100) byte[] data, @ForAll @IntRange(max = 9999) int bit) {
    PtpFrame frame = new PtpFrame(PtpFrame.DATA, Octets.of(data));
    byte[] wire = frame.encode().toArray();
    wire[bit / 8 % wire.length] ^= (byte) (1 << (bit % 8));
    // The top bit of an escaped octet carries nothing, so the same frame may come out.
    PtpScanResult scan = PtpFrameScanner.scan(wire);
    assertThat(scan instanceof PtpScanResult.ValidFrame good ? good.frame() : frame)
        .isEqualTo(frame);
  }

  @Property(seed = "3")
  void aModemsFlowControlChangesNothing(
      @ForAll @Size(max = 100) byte[] data, @ForAll @IntRange(max = 999) int place) {
    PtpFrame frame = new PtpFrame(PtpFrame.DATA, Octets.of(data));
    Octets wire = frame.encode();
    int at = 1 + place % (wire.length() - 1);
    Octets noisy =
        new Encoder()
            .octets(wire.slice(0, at))
            .octet(0x13)
            .octet(0x11)
            .octets(wire.slice(at, wire.length()))
            .done();
    assertThat(PtpFrameScanner.scan(noisy.toArray()))
        .isEqualTo(new PtpScanResult.ValidFrame(noisy.length(), frame));
  }

  @Property(seed = "4")
  void afterAnyNoiseAndAPauseTheLinkWorks(
      @ForAll @Size(max = 300) byte[] noise, @ForAll boolean preamble) {
    ScriptedPtpPeer peer = ScriptedPtpPeer.connectedToCaller("");
    peer.says((preamble ? "55 FF " : "") + Hex.of(noise));
    peer.waits(2);
    assertThat(peer.says(ScriptedPtpPeer.READ_0)).containsExactly(ScriptedPtpPeer.ACK_0);
  }

  @Test
  void aFrameThatNeverEndsIsGivenUp() {
    byte[] endless = Hex.bytes("55 FF 02" + "11".repeat(PtpFrameScanner.MAX_BYTES));
    assertThat(PtpFrameScanner.scan(endless)).isInstanceOf(PtpScanResult.Noise.class);
  }
}
