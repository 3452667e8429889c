package io.ferrule.bacnet.server.mstp;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.testkit.Hex;
import io.ferrule.testkit.Logs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What adapters and lines do to node 1. */
class MstpFieldFaultsTest {
  private static final String READ = MasterNodeTestBase.READ_0_1;
  private static final String REPLY = MasterNodeTestBase.DONE_1_0;

  private final MstpNodeRig bench = new MstpNodeRig("max.master=3");

  MstpFieldFaultsTest() {
    bench.server = request -> bench.link.reply(request, MstpNodeRig.npdu(MasterNodeTestBase.DONE));
  }

  @ParameterizedTest
  @ValueSource(ints = {16, 40})
  void aRequestMayComeAByteAtATime(int millisApart) {
    for (byte each : Hex.bytes(READ)) {
      bench.line.feed(new byte[] {each});
      bench.ports.advanceMillis(millisApart);
    }

    assertThat(bench.line.sent()).containsExactly(REPLY);
  }

  @Test
  void theHalvesOfARequestOnEitherSideOfAPulledAdapterAreNotJoined() {
    bench.line.feed(READ.substring(0, 30));
    bench.line.vanish();
    bench.line = bench.ports.serial("bus");

    assertThat(bench.says(READ.substring(30))).isEmpty();
    assertThat(bench.says(READ)).containsExactly(REPLY);
    assertThat(bench.arrivals).hasSize(1);
  }

  @Test
  void aBadChecksumIsCountedAndTheNextRequestAnswered() {
    assertThat(bench.says(READ.replace("19 55", "19 56"))).isEmpty();
    assertThat(bench.says(READ)).containsExactly(REPLY);

    assertThat(bench.link.status().figures()).containsEntry("malformed", 1L);
  }

  @Test
  void tenMinutesAloneOnTheLineLogNoMoreThanTheFirstSeconds() {
    bench.waits(5000);

    assertThat(Logs.during(() -> assertThat(bench.waits(600_000)).isNotEmpty())).isEmpty();
  }
}
