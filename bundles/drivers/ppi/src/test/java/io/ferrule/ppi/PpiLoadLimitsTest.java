package io.ferrule.ppi;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.point.Value;
import io.ferrule.api.point.WriteResult;
import io.ferrule.api.point.WriteResult.Outcome;
import io.ferrule.testkit.Logs;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The limits that protect a PLC's memory, a slow PLC, and the gateway's own flash card. */
class PpiLoadLimitsTest {
  private final PpiFixture rig = new PpiFixture();

  @Test
  void aLeastIntervalRefusesAWriteUntilItIsOver() {
    rig.add(2, "set,VW2,int16,rw,,,,,10s");

    assertThat(rig.write("set", Value.of(7))).isEqualTo(WriteResult.CONFIRMED);
    assertThat(rig.write("set", Value.of(8)).outcome()).isEqualTo(Outcome.BUSY);
    rig.ports.advanceMillis(10_000);
    assertThat(rig.write("set", Value.of(9))).isEqualTo(WriteResult.CONFIRMED);

    assertThat(rig.plc.writes())
        .map(job -> job.substring(job.length() - 2))
        .containsExactly("07", "09");
  }

  @Test
  void aLongerGapIsKeptBeforeRequestsAndPollsAlike() {
    List<Long> rests = rig.recordGaps();

    assertThat(rig.add(2, "a,VW2,uint16", "gap=50ms").read("a")).isEqualTo("515");

    assertThat(rests).hasSize(4).allMatch(rest -> rest >= 50_000_000);
  }

  @Test
  void anHourOfPollsAndAnHourOfProbesLogOnlyTheChangeBetweenThem() {
    rig.add(2, "a,VW2,uint16", "interval=10s").ports.advanceMillis(5000);

    assertThat(Logs.during(() -> rig.ports.advanceMillis(3_600_000))).isEmpty();
    rig.plcs.clear();
    assertThat(Logs.during(() -> rig.ports.advanceMillis(3_600_000)))
        .singleElement()
        .asString()
        .contains("plc2: offline");
  }
}
