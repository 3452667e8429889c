package io.ferrule.bacnet.server.mstp;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.port.Lease;
import io.ferrule.testkit.Hex;
import io.ferrule.testkit.ScriptedMaster;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What one node leaves to the next in a swap. */
class MstpHandoverTest extends MasterNodeTestBase {
  @Test
  void aSuccessorKeepsTheRingAndSendsWhatWasQueued() {
    join();
    bench.link.send(STATION_0, MstpNodeRig.npdu(DONE));
    assertThat(bench.closeOnHearing(TOKEN_2_0)).as("the token never comes").isEmpty();
    assertThat(bench.ports.leases("bus")).isZero();
    bench.line.feed(TOKEN_0_1);
    bench.waits(10);
    bench.open();
    assertThat(bench.waits(30)).containsExactly(DONE_1_0, TOKEN_1_2);
  }

  @Test
  void aNodeThatStopsWithTheTokenEndsItsExchangeAndKeepsTheToken() {
    join();
    bench.link.send(STATION_0, MstpNodeRig.npdu(READ));
    bench.says(TOKEN_0_1);
    bench.ports.whileTimePasses(bench.link::close);
    assertThat(bench.line.sent()).containsExactly(POLL_1_2);
  }

  @ParameterizedTest
  @CsvSource({"400, true", "450, false"})
  void theNextNodeUsesTheKeptTokenUntilTheOthersMayMakeANewOne(int away, boolean used) {
    join();
    assertThat(bench.closeOnHearing(TOKEN_0_1)).containsExactly(POLL_1_2);
    bench.says(HERE_2_1);
    bench.waits(away - 20);
    bench.open();
    assertThat(bench.waits(15)).isEqualTo(used ? List.of(TOKEN_1_2) : List.of());
  }

  @Test
  void theKeptTokenWaitsForTheAnswerToThePollButDoesNotNeedIt() {
    join();
    bench.closeOnHearing(TOKEN_0_1);
    bench.open();
    assertThat(bench.waits(40)).isEmpty();
    assertThat(bench.waits(20)).containsExactly(TOKEN_1_2);
  }

  @Test
  void theKeptTokenIsGivenUpIfAnotherHasBeenHeardSince() {
    join();
    bench.closeOnHearing(TOKEN_0_1);
    bench.says(TOKEN_2_0);
    bench.open();
    assertThat(bench.waits(400)).isEmpty();
  }

  @Test
  void aRequestThatComesWhileTheServerStopsIsPostponedAndServedByTheNext() {
    join();
    bench.server = request -> bench.link.reply(request, MstpNodeRig.npdu(DONE));
    bench.link.pause();
    bench.says(READ_0_1);
    assertThat(bench.waits(200)).containsExactly(POSTPONED_1_0);
    bench.closeOnHearing(TOKEN_0_1);
    bench.says(HERE_2_1);
    assertThat(bench.arrivals).isEmpty();
    bench.open();
    assertThat(bench.waits(30)).containsExactly(DONE_1_0, TOKEN_1_2);
    assertThat(bench.arrivals).singleElement().matches(each -> each.age().toMillis() > 200);
  }

  @Test
  void aRepeatIsKnownToTheNextNodeToo() {
    join();
    replyLate();
    bench.closeOnHearing(TOKEN_2_0);
    bench.open();
    assertThat(bench.says(READ_0_1)).containsExactly(DONE_1_0);
    assertThat(bench.arrivals).hasSize(1);
  }

  @Test
  void theLongestQueuesFitInTheNote() {
    String request = "01 04 00 03 %02X 0F" + " 00".repeat(495);
    bench.server = each -> bench.link.reply(each, MstpNodeRig.npdu(DONE + " 00".repeat(496)));
    for (int id = 0; id < 64 + 50; id++) {
      if (id == 64) {
        bench.link.pause();
      }
      bench.says(Hex.of(ScriptedMaster.frame(6, 1, 0, request.formatted(id))));
    }
    assertThat(bench.link.status().figures()).containsEntry("dropped", 2L);
    bench.close();
    bench.open();
    assertThat(bench.arrivals).hasSize(64 + 48);
  }

  @Test
  void aNoteOfTheFirstFormatIsRead() {
    bench.close();
    String format = Hex.of("io.ferrule.bacnet.server.mstp/1".getBytes(StandardCharsets.UTF_8));
    String since = "35 08 %016X".formatted(bench.ports.now());
    try (Lease old = bench.ports.exclusive("bus", "an older server")) {
      old.leaveNote(Hex.bytes("75 20 00" + format + "01 03 02 01 00 06 00 00 05" + DONE + since));
    }
    bench.open();
    bench.line.feed(TOKEN_0_1);
    assertThat(bench.waits(30)).containsExactly(DONE_1_0, TOKEN_1_2);
  }

  @ParameterizedTest
  @CsvSource({"100, 1, true", "300, 1, false", "1100, 0, false"})
  void aRequestFromDuringASwapIsTreatedByItsAge(int age, int delivered, boolean answeredAtOnce) {
    bench.server = request -> bench.link.reply(request, MstpNodeRig.npdu(DONE));
    bench.close();
    bench.line.feed(TOKEN_0_1 + TOKEN_0_1 + READ_0_1);
    bench.waits(age);
    bench.open();
    assertThat(bench.waits(400)).isEqualTo(answeredAtOnce ? List.of(DONE_1_0) : List.of());
    assertThat(bench.arrivals).hasSize(delivered);
  }

  @Test
  void anOldTokenIsNotUsed() {
    bench.close();
    bench.line.feed(TOKEN_0_1);
    bench.waits(60);
    bench.open();
    assertThat(bench.waits(400)).isEmpty();
  }
}
