package io.ferrule.modbus.master;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.point.WriteResult;
import io.ferrule.api.point.WriteResult.Outcome;
import java.time.Duration;
import org.junit.jupiter.api.Test;

/** Valid frames that look like the reply, but are late replies to earlier requests. */
class LateResponseTest {
  private static final String ROWS = "a,holding:1,int16,rw\nbit,holding:5,bool,rw,,4";

  private final ModbusMasterRig rig = new ModbusMasterRig();

  @Test
  void aLateExceptionDoesNotCutShortTheWaitForTheNextReadsReply() {
    rig.add(1, "a,holding:1,int16\nb,holding:5,int32\nc,holding:9,int32", "retries=0");
    rig.slave.missing.add(1);
    rig.slave.delayMillis = 3500;
    rig.read("a");
    rig.ports.advanceMillis(1800);
    rig.read("b");
    rig.ports.advanceMillis(2000);
    rig.slave.delayMillis = 900;

    assertThat(rig.read("c")).isEqualTo("66126834");
  }

  @Test
  void aLateReplyFromBeforeAWriteDoesNotServeAReadAfterIt() {
    rig.add(1, ROWS, "retries=0").slave.delayMillis = 2500;
    rig.read("a");
    rig.slave.delayMillis = 1600;
    assertThat(rig.write("a", 7).outcome()).isEqualTo(Outcome.UNKNOWN);
    rig.slave.delayMillis = 800;

    assertThat(rig.read("a")).isEqualTo("7");
  }

  @Test
  void aLateConfirmationDoesNotServeTheSameWriteOnceAnotherWasSent() {
    rig.add(1, ROWS).slave.delayMillis = 2500;
    rig.write("a", 7);
    rig.write("a", 8);
    rig.slave.instead = request -> "";

    assertThat(rig.write("a", 7).outcome()).isEqualTo(Outcome.UNKNOWN);
  }

  @Test
  void aBitsNeighboursAreNotTakenFromALateReplyToAPoll() {
    rig.add(1, ROWS, "retries=0", "bit.function=read-write").slave.delayMillis = 1500;
    rig.read("bit");
    rig.slave.registers.put(5, 0x8000);
    rig.slave.delayMillis = 800;

    assertThat(rig.write("bit", 1)).isEqualTo(WriteResult.CONFIRMED);
    assertThat(rig.slave.writes()).containsExactly("0600058010");
  }

  @Test
  void aBitsNeighboursAreNotTakenFromALateReplyToTheLastVersionOfTheDriver() {
    rig.add(1, ROWS, "retries=0", "bit.function=read-write").slave.delayMillis = 2500;
    rig.slave.registers.put(5, 0x8000);
    long start = rig.ports.now();
    rig.read("a");
    rig.swapDriver();
    rig.ports.advanceMillis(2000 - Duration.ofNanos(rig.ports.now() - start).toMillis());
    rig.slave.delayMillis = 800;

    assertThat(rig.write("bit", 1).outcome()).isEqualTo(Outcome.NOT_SENT);
    rig.ports.advanceMillis(3000);
    assertThat(rig.write("bit", 1)).isEqualTo(WriteResult.CONFIRMED);
    assertThat(rig.slave.writes()).containsExactly("0600058010");
  }

  @Test
  void aPollThatWasLostLongAgoDoesNotFailTheWriteOfABit() {
    rig.once(lost -> {});
    rig.add(
        1, "a,holding:1,int16\nbit,holding:5,bool,w,,4", "interval=1s", "bit.function=read-write");
    rig.ports.advanceMillis(60_500);

    assertThat(rig.write("bit", 1)).isEqualTo(WriteResult.CONFIRMED);
    assertThat(rig.slave.writes()).containsExactly("06000503FD");
  }

  @Test
  void anotherDeviceWithTheSameUnitDoesNotShowThatALateReplyIsNoLongerComing() {
    rig.add(1, ROWS + "\nb,holding:9,int16", "retries=0");
    rig.add("twin", 1, "p,input:0,int16", "framing=ascii");
    rig.once(reply -> rig.deliver(1500, reply));
    rig.read("a");
    long twin = rig.database.refresh("twin", Duration.ofSeconds(5), "p");
    assertThat(rig.finish(() -> rig.database.refreshResult(twin))).isEmpty();
    rig.slave.delayMillis = 800;

    assertThat(rig.read("b")).isEqualTo("1009");
  }

  @Test
  void aLateConfirmationDoesNotServeAnEqualWriteThatWasLost() {
    rig.add(1, ROWS).read("a");
    rig.slave.delayMillis = 1500;
    rig.write("a", 7);
    rig.slave.instead = request -> "";
    assertThat(rig.write("a", 7).outcome()).isEqualTo(Outcome.UNKNOWN);
  }

  @Test
  void theRetryOfALostWriteIsConfirmed() {
    rig.add(1, ROWS).read("a");
    rig.slave.instead = request -> "";
    assertThat(rig.write("a", 7).outcome()).isEqualTo(Outcome.UNKNOWN);
    rig.slave.instead = request -> null;
    assertThat(rig.write("a", 7)).isEqualTo(WriteResult.CONFIRMED);
    assertThat(rig.read("a")).isEqualTo("7");
  }

  @Test
  void theRetryOfALostWriteReachesADeviceThatIgnoresReads() {
    rig.add(1, ROWS).read("a");
    rig.slave.instead = request -> "";
    rig.write("a", 7);
    rig.slave.instead = request -> request.startsWith("03") ? "" : null;
    assertThat(rig.write("a", 7).outcome()).isEqualTo(Outcome.UNKNOWN);
    rig.slave.instead = request -> null;
    assertThat(rig.read("a")).isEqualTo("7");
  }

  @Test
  void aLateRefusalDoesNotFailAnEqualWriteThatTheDeviceTakes() {
    rig.add(1, ROWS).read("a");
    rig.slave.delayMillis = 1200;
    rig.slave.instead = request -> "8606";
    rig.write("a", 7);
    rig.slave.delayMillis = 600;
    rig.slave.instead = request -> null;
    assertThat(rig.write("a", 7)).isEqualTo(WriteResult.CONFIRMED);
  }
}
