package io.ferrule.bacnet.server.mstp;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.bacnet.encoding.Octets;
import io.ferrule.testkit.Hex;
import io.ferrule.testkit.ScriptedMaster;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MasterNodeTest extends MasterNodeTestBase {

  @Test
  void itAnswersAPollAndFindsItsSuccessorWithItsFirstToken() {
    assertThat(bench.status()).startsWith("WAITING");
    assertThat(bench.link.hasRoom()).isFalse();
    join();
    assertThat(bench.says(TOKEN_0_1)).containsExactly(TOKEN_1_2);
    assertThat(bench.status()).isEqualTo("OK");
    assertThat(bench.link.hasRoom()).isTrue();
    assertThat(bench.ups).isOne();
  }

  @Test
  void itLetsTheLineTurnAroundForFortyBits() {
    bench.line.feed(POLL_0_1);
    assertThat(bench.waits(4)).isEmpty();
    assertThat(bench.waits(1)).containsExactly(HERE_1_0);
  }

  @Test
  void anUnusedTokenIsRepeatedOnceAndThenASuccessorIsSought() {
    join();
    bench.says(TOKEN_0_1);
    assertThat(bench.waits(170)).containsExactly(TOKEN_1_2, POLL_1_3, POLL_1_0);
  }

  @Test
  void aLostTokenIsGeneratedAgainInTheNodesOwnSlot() {
    join();
    assertThat(bench.waits(494)).isEmpty();
    assertThat(bench.waits(2)).containsExactly(POLL_1_2);
    assertThat(bench.says(HERE_2_1)).containsExactly(TOKEN_1_2);
  }

  @Test
  void aloneItKeepsLookingAndSaysSo() {
    assertThat(bench.waits(840))
        .containsExactly(POLL_1_2, POLL_1_3, POLL_1_0, POLL_1_2, POLL_1_3, POLL_1_0);
    assertThat(bench.status()).startsWith("WARNING no other master answers");
    assertThat(bench.ups).isZero();
  }

  @Test
  void itGivesUpItsTokenWhenItHearsAnother() {
    bench.says(TOKEN_0_1);
    assertThat(bench.says(TOKEN_2_0)).isEmpty();
    assertThat(bench.waits(400)).isEmpty();
  }

  @Test
  void aLateAnswerToAnEarlierPollMakesItsSenderTheSuccessor() {
    bench.says(TOKEN_0_1);
    assertThat(bench.waits(55)).containsExactly(POLL_1_3);
    assertThat(bench.says(HERE_2_1)).containsExactly(TOKEN_1_2);
  }

  @Test
  void aRequestThatIsRepeatedWhileItsReplyWaitsGetsThatReplyAndIsNotServedAgain() {
    join();
    replyLate();
    assertThat(bench.says(READ_0_1)).containsExactly(DONE_1_0);
    assertThat(bench.arrivals).hasSize(1);
    assertThat(bench.says(TOKEN_0_1)).containsExactly(TOKEN_1_2);
    bench.says(READ_0_1);
    assertThat(bench.arrivals).as("one from after the reply is new").hasSize(2);
  }

  @ParameterizedTest
  @CsvSource({
    "0, 01 04 00 03 01 0C 0C 00 00 00 02 19 55, false",
    "0, 01 04 00 03 02 0C 0C 00 00 00 01 19 55, true",
    "0, 01 0C 00 09 01 05 00 03 01 0C 0C 00 00 00 01 19 55, true",
    "2, " + READ + ", true"
  })
  void aWaitingReplyIsDroppedOnlyWhenItsClientUsesTheInvokeIdForAnotherRequest(
      int source, String request, boolean stillSent) {
    join();
    replyLate();
    assertThat(bench.says(Hex.of(ScriptedMaster.frame(5, 1, source, request)))).isEmpty();
    assertThat(bench.arrivals).hasSize(2);
    assertThat(bench.says(TOKEN_0_1)).containsExactly(stillSent ? DONE_1_0 : TOKEN_1_2);
  }

  @Test
  void aPromptReplyNeedsNoToken() {
    bench.server = request -> bench.link.reply(request, MstpNodeRig.npdu(DONE));
    assertThat(bench.says(READ_0_1)).containsExactly(DONE_1_0);
    assertThat(bench.arrivals.get(0).npdu()).hasToString(READ);
  }

  @Test
  void aSlowReplyIsPostponedAndIsNoAnswerToTheNextRequest() {
    join();
    bench.says(READ_0_1);
    assertThat(bench.waits(184)).isEmpty();
    assertThat(bench.waits(2)).containsExactly(POSTPONED_1_0);
    bench.says(READ_0_1);
    bench.link.reply(bench.arrivals.get(0), MstpNodeRig.npdu(DONE));
    assertThat(bench.waits(200)).containsExactly(POSTPONED_1_0);
    assertThat(bench.says(TOKEN_0_1)).containsExactly(DONE_1_0);
  }

  @Test
  void aReplyThatExpectsAReplyIsPostponedAtOnce() {
    join();
    bench.server = request -> bench.link.reply(request, MstpNodeRig.npdu(READ));
    assertThat(bench.says(READ_0_1)).containsExactly(POSTPONED_1_0);
    assertThat(bench.says(TOKEN_0_1)).containsExactly(READ_1_0);
  }

  @Test
  void theAnswerToABroadcastWaitsForTheToken() {
    join();
    bench.server = request -> bench.link.reply(request, MstpNodeRig.npdu(DONE));
    assertThat(bench.says(WHO_IS_0_ALL)).isEmpty();
    assertThat(bench.arrivals.get(0).broadcast()).isTrue();
    assertThat(bench.says(TOKEN_0_1)).containsExactly(DONE_1_0);
  }

  @ParameterizedTest
  @CsvSource({DONE_0_1 + ", 1", POSTPONED_0_1 + ", 0"})
  void afterItsOwnRequestItWaitsForTheReply(String reply, int delivered) {
    join();
    bench.link.send(STATION_0, MstpNodeRig.npdu(READ));
    assertThat(bench.says(TOKEN_0_1)).containsExactly(READ_1_0);
    assertThat(bench.waits(250)).isEmpty();
    assertThat(bench.says(reply)).containsExactly(TOKEN_1_2);
    assertThat(bench.arrivals).hasSize(delivered);
  }

  @Test
  void anUnansweredRequestEndsItsTurn() {
    join();
    bench.link.send(STATION_0, MstpNodeRig.npdu(READ));
    bench.link.send(STATION_0, MstpNodeRig.npdu(DONE));
    bench.says(TOKEN_0_1);
    assertThat(bench.waits(330)).containsExactly(TOKEN_1_2);
  }

  @Test
  void aTurnAndTheQueueHaveTheirLimits() {
    join();
    IntStream.range(0, 70).forEach(count -> bench.link.send(STATION_0, MstpNodeRig.npdu(DONE)));
    assertThat(bench.link.hasRoom()).isFalse();
    bench.line.feed(TOKEN_0_1);
    assertThat(bench.waits(60)).containsExactly(DONE_1_0, DONE_1_0, TOKEN_1_2);
    assertThat(bench.link.status().figures()).containsEntry("unsent", 6L);
    IntStream.range(0, 700).forEach(count -> bench.says(TOKEN_2_0));
    assertThat(bench.says(TOKEN_0_1)).containsExactly(TOKEN_1_2);
  }

  @Test
  void aTestRequestIsEchoed() {
    assertThat(bench.says("55 FF 03 01 00 00 02 05 41 42 EF 31"))
        .containsExactly("55 FF 04 00 01 00 02 83 41 42 EF 31");
  }

  @Test
  void paddingDamageAndFramesOfOthersAreSkipped() {
    String holdsAPoll = "55 FF 06 02 00 00 08 03 55 FF 01 01 00 00 00 F5 73 0B";
    String extended =
        "55 FF 21 01 00 00 05 06 55 55 55 55 55 39 35".replaceFirst(".. ..$", "00 00");
    assertThat(
            bench.says(
                holdsAPoll
                    + " FF "
                    + extended
                    + READ_0_1.replace("19 55", "19 56")
                    + "55 FF 00 FF 00 00 00 F5"))
        .isEmpty();
    assertThat(bench.arrivals).isEmpty();
    assertThat(bench.line.dropped()).containsExactly("bad data checksum");
    assertThat(bench.says("55 " + POLL_0_1 + " FF")).containsExactly(HERE_1_0);
  }

  @Test
  void anEchoIsNeverAnsweredAndIsReported() {
    bench.line.onSend(bench.line::feed);
    join();
    assertThat(bench.arrivals).isEmpty();
    assertThat(bench.status()).startsWith("WARNING").contains("echo = true");
  }

  @Test
  void aWrongBaudRateAndALowMaxMasterAreReported() {
    bench.says("F8 80 78 00 FE 98 E0 18 66 06");
    assertThat(bench.status()).startsWith("DOWN 10 unreadable bytes");
    bench.says("55 FF 00 00 09 00 00 AE");
    assertThat(bench.status()).startsWith("WARNING master 9 is above max.master");
  }

  @Test
  void aPasswordShowsInNoTrace() {
    String control =
        "55 FF 05 01 00 00 11 E4 01 04 00 03 01 11 19 01 2D 07 00 73 65 63 72 65 74 4F DD";
    bench.says(control);
    bench.says(control.replace("11 19", "11 18"));
    bench.says(control.replace("55 FF 05", "55 FF 04"));
    assertThat(bench.arrivals).hasSize(1);
    assertThat(bench.ports.trace("bus", 0).toString()).contains("**").doesNotContain("73 65");
  }

  @Test
  void itJoinsAgainWhenAPulledAdapterIsBack() {
    join();
    bench.line.vanish();
    assertThat(bench.status()).isEqualTo("DOWN port bus is not open");
    bench.line = bench.ports.serial("bus");
    assertThat(bench.says(TOKEN_0_1)).containsExactly(TOKEN_1_2);
    assertThat(bench.ups).isEqualTo(2);
  }

  @Test
  void framesAreDecodedToText() {
    assertThat(
            Stream.of("55 FF 00 10 05 00 00 8C", WHO_IS_0_ALL, READ_0_1)
                .map(
                    hex ->
                        ((MstpScanResult.ValidFrame) MstpScanResult.of(Octets.of(Hex.bytes(hex))))
                            .frame()
                            .toString()))
        .containsExactly(
            "5 to 16: Token",
            "0 to all: Who-Is",
            "0 to 1: request 1: ReadProperty analog-input:1 present-value");
  }

  @Property(seed = "1")
  void afterAnyNoiseAndAPauseItAnswers(
      @ForAll @Size(max = 200) byte[] noise, @ForAll @IntRange(max = 8) int head) {
    MstpNodeRig each = new MstpNodeRig();
    each.says(READ_0_1.substring(0, 3 * head) + Hex.of(noise));
    each.waits(100);
    assertThat(each.says(POLL_0_1)).containsExactly(HERE_1_0);
  }

  @Property(seed = "2", tries = 100)
  void aFrameIsFoundWithItsLastByteAndNoFlippedBitLeavesOne(
      @ForAll @Size(max = 501) byte[] data, @ForAll @IntRange(max = 9999) int bit) {
    MstpFrame frame = new MstpFrame(MstpFrame.DATA, 1, 2, Octets.of(data));
    Octets wire = frame.encode();
    IntStream.range(0, wire.length())
        .forEach(
            length ->
                assertThat(MstpScanResult.of(wire.slice(0, length)))
                    .isInstanceOf(MstpScanResult.Incomplete.class));
    assertThat(MstpScanResult.of(wire))
        .isEqualTo(new MstpScanResult.ValidFrame(wire.length(), frame));
    byte[] damaged = wire.toArray();
    damaged[bit / 8 % damaged.length] ^= (byte) (1 << (bit % 8));
    assertThat(MstpScanResult.of(Octets.of(damaged)))
        .isNotInstanceOf(MstpScanResult.ValidFrame.class);
  }

  @Test
  void aNewMaxMasterAppliesWithTheNextToken() {
    join();
    bench.link.setMaxMaster(1);
    assertThat(bench.says(TOKEN_0_1)).as("2 is out of range").containsExactly(POLL_1_0);
    bench.link.setMaxMaster(2);
    assertThat(bench.waits(200)).containsOnly(POLL_1_2, POLL_1_0);
  }

  @Test
  void aReplyThatComesAfterItsInvokeIdWasUsedAgainIsDropped() {
    join();
    bench.says(READ_0_1);
    assertThat(bench.waits(200)).containsExactly(POSTPONED_1_0);
    Octets other = Octets.of(Hex.bytes(READ.replace("19 55", "19 4D")));
    bench.says(new MstpFrame(MstpFrame.DATA_EXPECTING_REPLY, 1, 0, other).encode().toString());
    bench.link.reply(bench.arrivals.get(0), MstpNodeRig.npdu(DONE));
    assertThat(bench.waits(200)).containsExactly(POSTPONED_1_0);
    assertThat(bench.says(TOKEN_0_1)).containsExactly(TOKEN_1_2);
  }
}
