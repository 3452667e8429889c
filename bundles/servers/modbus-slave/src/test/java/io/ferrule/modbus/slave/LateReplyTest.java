package io.ferrule.modbus.slave;

import static io.ferrule.modbus.slave.ModbusSlaveRig.rtu;
import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.testkit.FakeChannel;
import org.junit.jupiter.api.Test;

/** The slave answers after 250 ms, and its master gives up after 150 ms. */
class LateReplyTest {
  private static final String FIRST = rtu("01 03 0000 0001");
  private static final String SECOND = rtu("01 03 0001 0001");

  private final ModbusSlaveRig rig = new ModbusSlaveRig();
  private final FakeChannel line = rig.ports.serial("line");

  LateReplyTest() {
    rig.serve("point,address,type\nd/a,holding:0,uint16\nd/b,holding:1,uint16", "turnaround=250ms");
    line.feed(FIRST);
    rig.ports.advanceMillis(150);
  }

  @Test
  void onlyTheNewestRequestIsAnswered() {
    line.feed(FIRST + " " + SECOND);
    rig.ports.advanceMillis(2000);
    assertThat(line.sent()).containsExactly(rtu("01 03 02 0007"));
  }

  @Test
  void aDamagedRequestEndsTheEarlierOne() {
    line.feed("01 03 0001 0001 0000");
    rig.ports.advanceMillis(2000);
    assertThat(line.sent()).isEmpty();
  }
}
