package io.ferrule.bacnet.link;

import static io.ferrule.bacnet.link.ScriptedPtpPeer.ACK_0;
import static io.ferrule.bacnet.link.ScriptedPtpPeer.ACK_1;
import static io.ferrule.bacnet.link.ScriptedPtpPeer.BAD_PASSWORD;
import static io.ferrule.bacnet.link.ScriptedPtpPeer.CONNECT_REQUEST;
import static io.ferrule.bacnet.link.ScriptedPtpPeer.CONNECT_RESPONSE;
import static io.ferrule.bacnet.link.ScriptedPtpPeer.DISCONNECT_RESPONSE;
import static io.ferrule.bacnet.link.ScriptedPtpPeer.FINISHED;
import static io.ferrule.bacnet.link.ScriptedPtpPeer.OTHER_REASON;
import static io.ferrule.bacnet.link.ScriptedPtpPeer.READ;
import static io.ferrule.bacnet.link.ScriptedPtpPeer.READ_0;
import static io.ferrule.bacnet.link.ScriptedPtpPeer.READ_1;
import static io.ferrule.bacnet.link.ScriptedPtpPeer.TRIGGER;
import static io.ferrule.bacnet.link.ScriptedPtpPeer.WITH_SECRET;
import static io.ferrule.bacnet.link.ScriptedPtpPeer.XON;
import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.bacnet.encoding.Octets;
import io.ferrule.testkit.Hex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PtpLinkConnectionTest {
  @Test
  void theCallerIsConnectedOnceThePeerSendsAHeartbeat() {
    ScriptedPtpPeer peer = new ScriptedPtpPeer(true, "");
    assertThat(peer.line.sent()).containsExactly(TRIGGER);
    assertThat(peer.says(CONNECT_REQUEST)).containsExactly(CONNECT_RESPONSE, XON);
    assertThat(peer.link.connected()).isFalse();
    peer.says(XON);
    assertThat(peer.link.ready()).isTrue();
  }

  @Test
  void theCallerCallsForEverWithGrowingPauses() {
    ScriptedPtpPeer peer = new ScriptedPtpPeer(true, "");
    assertThat(peer.waits(16)).containsOnly(TRIGGER).hasSize(5);
    assertThat(peer.waits(3600)).containsOnly(TRIGGER).hasSize(240);
    assertThat(peer.link.trouble()).contains("/dev/field (9600 8N1)", "does not answer the call");
  }

  @Test
  void bytesAtAWrongBaudRateAreNamedInTheTrouble() {
    ScriptedPtpPeer peer = new ScriptedPtpPeer(true, "");
    peer.says("F8 80 78 00 FE");
    assertThat(peer.link.trouble())
        .endsWith("5 unreadable bytes came in, so check baud rate and parity");
  }

  @Test
  void theAnswererWaitsForTheTriggerAndRepeatsALostConnectRequest() {
    ScriptedPtpPeer peer = new ScriptedPtpPeer(false, "");
    assertThat(peer.waits(100)).isEmpty();
    assertThat(peer.says("0D 0A " + TRIGGER)).containsExactly(CONNECT_REQUEST);
    assertThat(peer.waits(16)).containsExactly(CONNECT_REQUEST);
    assertThat(peer.says(CONNECT_RESPONSE)).containsExactly(XON);
    assertThat(peer.heard).containsExactly("connected");
  }

  @Test
  void theAnswererGivesUpAfterFourConnectRequests() {
    ScriptedPtpPeer peer = new ScriptedPtpPeer(false, "");
    peer.line.feed(TRIGGER);
    assertThat(peer.waits(600)).containsOnly(CONNECT_REQUEST).hasSize(4);
  }

  @Test
  void aLostConnectResponseIsRepeated() {
    ScriptedPtpPeer peer = new ScriptedPtpPeer(true, "");
    peer.says(CONNECT_REQUEST);
    peer.waits(14);
    assertThat(peer.says(CONNECT_REQUEST)).containsExactly(CONNECT_RESPONSE, XON);
  }

  @Test
  void theCallerSendsItsPasswordAndReportsARefusal() {
    ScriptedPtpPeer peer = new ScriptedPtpPeer(true, "secret");
    assertThat(peer.says(CONNECT_REQUEST)).containsExactly(TRIGGER, WITH_SECRET, XON);
    assertThat(peer.says(BAD_PASSWORD)).containsExactly(DISCONNECT_RESPONSE);
    assertThat(peer.link.trouble()).contains("refused the password");
    assertThat(peer.heard).isEmpty();
    assertThat(peer.waits(3)).containsExactly(TRIGGER);
  }

  @Test
  void theAnswererTakesOnlyTheRightPassword() {
    ScriptedPtpPeer peer = new ScriptedPtpPeer(false, "secret");
    peer.says(TRIGGER);
    assertThat(peer.says(XON + READ_0)).isEmpty();
    assertThat(peer.says(CONNECT_RESPONSE)).containsExactly(BAD_PASSWORD);
    assertThat(peer.says(XON + READ_0 + DISCONNECT_RESPONSE)).isEmpty();
    assertThat(peer.heard).isEmpty();
    assertThat(peer.says(TRIGGER + WITH_SECRET)).containsExactly(CONNECT_REQUEST, XON);

    ScriptedPtpPeer other = new ScriptedPtpPeer(false, "secreT");
    assertThat(other.says(TRIGGER + WITH_SECRET)).containsExactly(CONNECT_REQUEST, BAD_PASSWORD);
  }

  @Test
  void aPasswordShowsInNoTraceEvenWhenItsFrameIsDamaged() {
    ScriptedPtpPeer answerer = new ScriptedPtpPeer(false, "secret");
    answerer.says(TRIGGER + WITH_SECRET.replace("1E", "1F") + WITH_SECRET);
    answerer.says(WITH_SECRET.replace("FF 0D", "FF 0F"));
    ScriptedPtpPeer caller = ScriptedPtpPeer.connectedToCaller("secret");
    assertThat(answerer.trace() + caller.trace())
        .contains("55 FF 0D **")
        .doesNotContain("73 65 63", "secret");
    assertThat(PtpLink.words(Hex.bytes(WITH_SECRET))).isEqualTo("Connect Response");
    assertThat(PtpSettings.standard(true, "secret").toString()).doesNotContain("secret");
  }

  @Test
  void anIdleLinkHasHeartbeatsAndIsLostAfterAMinuteOfSilence() {
    ScriptedPtpPeer peer = ScriptedPtpPeer.connectedToCaller("");
    assertThat(peer.waits(59)).containsExactly(XON, XON, XON);
    assertThat(peer.heard).isEmpty();
    assertThat(peer.waits(2.5)).containsExactly(OTHER_REASON, TRIGGER);
    assertThat(peer.heard)
        .containsExactly(
            "the other end has stopped sending; check the cable, and that it has power");
  }

  @ParameterizedTest
  @ValueSource(strings = {FINISHED, "55 FF 0E 00 00 77"})
  void aDisconnectRequestIsAnsweredAndTheCallerCallsAgain(String request) {
    ScriptedPtpPeer peer = ScriptedPtpPeer.connectedToCaller("");
    assertThat(peer.says(request)).containsExactly(DISCONNECT_RESPONSE);
    assertThat(peer.waits(1)).containsExactly(TRIGGER);
  }

  @Test
  void aPeerThatStillHoldsAnOldConnectionIsDisconnectedAndCalledAgain() {
    ScriptedPtpPeer peer = new ScriptedPtpPeer(true, "");
    assertThat(peer.says(XON)).containsExactly(TRIGGER, OTHER_REASON);
    assertThat(peer.says(DISCONNECT_RESPONSE)).containsExactly(TRIGGER);
  }

  @Test
  void aCallerThatRestartsBeginsAgainAtSequenceZero() {
    ScriptedPtpPeer peer = new ScriptedPtpPeer(false, "");
    peer.says(TRIGGER + CONNECT_RESPONSE + XON + READ_0);
    peer.linkSendsRead();
    peer.says(ACK_0);
    assertThat(peer.says(TRIGGER + CONNECT_RESPONSE + XON + READ_0))
        .containsExactly(CONNECT_REQUEST, XON, ACK_0);
    assertThat(peer.linkSendsRead()).containsExactly(READ_0);
    assertThat(peer.heard)
        .containsExactly("connected", READ, "the other end has restarted", "connected", READ);
  }

  @Test
  void aLineThatEchoesNeverConnectsToItself() {
    ScriptedPtpPeer peer = new ScriptedPtpPeer(true, "");
    peer.line.onSend(peer.line::feed);
    peer.waits(120);
    assertThat(peer.heard).isEmpty();
    assertThat(peer.link.trouble()).contains("the line echoes");
  }

  @Test
  void aHandoverKeepsTheSequenceBitsAndHalfAFrame() {
    ScriptedPtpPeer peer = ScriptedPtpPeer.connectedToCaller("secret");
    peer.linkSendsRead();
    peer.says(ACK_0 + READ_0 + READ_1.substring(0, 20));
    Octets note = peer.handOver();
    peer.says(READ_1.substring(20));
    peer.start(true, "secret", note);
    assertThat(peer.linkSendsRead()).containsExactly(XON, ACK_1, READ_1);
    assertThat(peer.heard).containsExactly(READ, READ);
  }

  @ParameterizedTest
  @CsvSource({"other, 0", "secret, 16"})
  void aHandoverIsNotTakenWithAnotherPasswordOrLate(String password, int seconds) {
    ScriptedPtpPeer peer = ScriptedPtpPeer.connectedToCaller("secret");
    Octets note = peer.handOver();
    peer.waits(seconds);
    peer.start(true, password, note);
    assertThat(peer.line.sent()).containsExactly(TRIGGER);
  }

  @Test
  void withAFrameUnderWayItHangsUpInPlaceOfHandingOver() {
    ScriptedPtpPeer peer = ScriptedPtpPeer.connectedToCaller("");
    peer.linkSendsRead();
    assertThat(peer.handOver()).isEqualTo(Octets.EMPTY);
    assertThat(peer.line.sent()).containsExactly(FINISHED);
  }
}
