package io.ferrule.bacnet.link;

import static io.ferrule.bacnet.link.ScriptedPtpPeer.ACK_0;
import static io.ferrule.bacnet.link.ScriptedPtpPeer.ACK_1;
import static io.ferrule.bacnet.link.ScriptedPtpPeer.BAD_PASSWORD;
import static io.ferrule.bacnet.link.ScriptedPtpPeer.CONNECT_REQUEST;
import static io.ferrule.bacnet.link.ScriptedPtpPeer.NAK_0;
import static io.ferrule.bacnet.link.ScriptedPtpPeer.NAK_0_XOFF;
import static io.ferrule.bacnet.link.ScriptedPtpPeer.OTHER_REASON;
import static io.ferrule.bacnet.link.ScriptedPtpPeer.READ;
import static io.ferrule.bacnet.link.ScriptedPtpPeer.READ_0;
import static io.ferrule.bacnet.link.ScriptedPtpPeer.READ_1;
import static io.ferrule.bacnet.link.ScriptedPtpPeer.TRIGGER;
import static io.ferrule.bacnet.link.ScriptedPtpPeer.XOFF;
import static io.ferrule.bacnet.link.ScriptedPtpPeer.XON;
import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.bacnet.encoding.Octets;
import io.ferrule.testkit.Hex;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PtpLinkDataTransferTest {
  private static final String WHO_IS_ROUTER_0 = "55 FF 02 00 03 DC 01 80 00 DC 10 90";

  private final ScriptedPtpPeer peer = ScriptedPtpPeer.connectedToCaller("");

  @Test
  void framesAlternateAndOnlyOneIsOutstanding() {
    assertThat(peer.linkSendsRead()).containsExactly(READ_0);
    assertThat(peer.linkSendsRead()).isEmpty();
    assertThat(peer.says(ACK_1)).isEmpty();
    assertThat(peer.says(ACK_0)).containsExactly(READ_1);
  }

  @Test
  void aLostFrameIsSentAgainFiveSecondsAfterItLeft() {
    peer.linkSendsRead();
    assertThat(peer.waits(5.01)).isEmpty();
    assertThat(peer.waits(0.1)).containsExactly(READ_0);
  }

  @Test
  void aPeerThatRestartedSilentlyIsCalledAgainAfterFourSends() {
    peer.linkSendsRead();
    assertThat(peer.waits(22)).containsExactly(READ_0, READ_0, READ_0, OTHER_REASON, TRIGGER);
    peer.says(CONNECT_REQUEST + XON);
    assertThat(peer.heard)
        .containsExactly("the other end did not acknowledge a frame in 4 tries", "connected");
    assertThat(peer.linkSendsRead()).containsExactly(READ_0);
  }

  @Test
  void aNakBringsTheFrameAgainAtOnce() {
    peer.linkSendsRead();
    assertThat(peer.says(NAK_0)).containsExactly(READ_0);
  }

  @Test
  void aRepeatedFrameIsAcknowledgedButDeliveredOnce() {
    assertThat(peer.says(READ_0 + READ_0 + READ_1)).containsExactly(ACK_0, ACK_0, ACK_1);
    assertThat(peer.heard).containsExactly(READ, READ);
  }

  @Test
  void damagedDataGetsANakAndADamagedHeaderNothing() {
    assertThat(peer.says(READ_0.replace("21 61", "21 60"))).containsExactly(NAK_0);
    assertThat(peer.says(READ_1.replace("21 61", "21 60"))).containsExactly("55 FF 0B 00 00 89");
    assertThat(peer.says(READ_0.replace("0D 27", "0D 26"))).isEmpty();
    assertThat(peer.heard).isEmpty();
    assertThat(peer.link.badFrames()).isGreaterThanOrEqualTo(3);
    assertThat(peer.says(READ_0)).containsExactly(ACK_0);
  }

  @Test
  void aFrameMayComeAByteAtATime() {
    for (String octet : READ_0.split(" ")) {
      peer.ports.advanceMillis(100);
      peer.line.feed(octet);
    }
    assertThat(peer.heard).containsExactly(READ);
  }

  @Test
  void aFrameThatBreaksOffDoesNotSwallowItsRepeat() {
    peer.says(READ_0.substring(0, 30));
    peer.waits(2);
    assertThat(peer.says(READ_0)).containsExactly(ACK_0);
    assertThat(peer.line.dropped()).containsExactly("the rest of the frame never came");
  }

  @Test
  void nothingIsSentBetweenXoffAndXon() {
    peer.says(XOFF);
    assertThat(peer.linkSendsRead()).isEmpty();
    assertThat(peer.waits(20)).containsExactly(XON);
    assertThat(peer.link.trouble()).contains("busy (XOFF)");
    assertThat(peer.says(XON)).containsExactly(READ_0);
  }

  @Test
  void aFullQueueRefusesMoreAndSaysXoffUntilThereIsRoom() {
    peer.says(XOFF);
    for (int i = 0; i < 16; i++) {
      peer.linkSendsRead();
    }
    assertThat(peer.link.send(Octets.EMPTY)).isFalse();
    assertThat(peer.says(READ_0)).containsExactly(NAK_0_XOFF);
    assertThat(peer.says(XON)).containsExactly(READ_0, XON);
    assertThat(peer.heard).isEmpty();
  }

  @Test
  void aTestRequestIsEchoedAndWhatItHoldsIsNotActedOn() {
    String data = CONNECT_REQUEST + " " + TRIGGER + " A1 56";
    assertThat(peer.says("55 FF 14 00 0D E9 " + data)).containsExactly("55 FF 15 00 0D 71 " + data);
    assertThat(peer.heard).isEmpty();
  }

  @Test
  void whatMustNotArriveTwiceIsNotRepeatedForALostAck() {
    peer.link.sendOnce(Octets.of(Hex.bytes(READ)), () -> true);
    assertThat(peer.waits(6)).containsExactly(READ_0, WHO_IS_ROUTER_0);
    assertThat(peer.says(NAK_0)).containsExactly(WHO_IS_ROUTER_0);
    peer.says(ACK_0);
    assertThat(peer.linkSendsRead()).containsExactly(READ_1);
  }

  @Test
  void whatMustNotArriveTwiceIsRepeatedForANakWhileItIsWanted() {
    AtomicBoolean wanted = new AtomicBoolean(true);
    peer.link.sendOnce(Octets.of(Hex.bytes(READ)), wanted::get);
    assertThat(peer.says(NAK_0)).containsExactly(READ_0, READ_0);
    assertThat(peer.says(NAK_0_XOFF)).isEmpty();
    wanted.set(false);
    assertThat(peer.says(XON)).containsExactly(WHO_IS_ROUTER_0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        TRIGGER + "|Call",
        NAK_0_XOFF + "|Nak 0 XOFF",
        BAD_PASSWORD + "|Disconnect Request: wrong password",
        READ_1 + "|Data 1: request 1: ReadProperty analog-input:1 present-value",
        WHO_IS_ROUTER_0 + "|Data 0: Who-Is-Router-To-Network"
      })
  void framesAreDecodedToText(String frame, String words) {
    assertThat(PtpLink.words(Hex.bytes(frame))).isEqualTo(words);
  }
}
