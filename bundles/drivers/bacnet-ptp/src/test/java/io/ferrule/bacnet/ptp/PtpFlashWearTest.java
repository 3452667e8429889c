package io.ferrule.bacnet.ptp;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.point.Value;
import io.ferrule.testkit.Logs;
import org.junit.jupiter.api.Test;

/**
 * Limits on writes and on logging, which protect a controller's memory and the gateway's flash
 * card.
 */
class PtpFlashWearTest {
  private final BacnetPtpRig rig = new BacnetPtpRig();

  @Test
  void aLeastIntervalRefusesAWriteUntilItIsOver() {
    rig.configure("plant", "name,address,type,access,write\nset,AO1,float32,rw,10s").pass(1);

    assertThat(write(5)).isEqualTo("CONFIRMED");
    assertThat(write(6)).startsWith("BUSY");
    rig.pass(10);
    assertThat(write(8)).isEqualTo("CONFIRMED");

    assertThat(rig.device.requests("0F")).hasSize(2);
  }

  @Test
  void anHourOfPollsLogsNothingAndASecondHourOfCallsNothingMore() {
    rig.start("a,AI1,float32,r", "interval=10s").pass(5);

    assertThat(Logs.during(() -> rig.pass(3600))).isEmpty();
    rig.far.dead = true;
    assertThat(Logs.during(() -> rig.pass(3600)))
        .hasSizeLessThanOrEqualTo(4)
        .anyMatch(line -> line.contains("plant: offline"));
    assertThat(Logs.during(() -> rig.pass(3600))).isEmpty();
  }

  private String write(double value) {
    long id = rig.write("set", Value.of(value));
    return rig.pass(1).outcome(id);
  }
}
