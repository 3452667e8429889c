package io.ferrule.bacnet.ptp;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.point.Value;
import io.ferrule.api.point.Write;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PtpWriteTest {
  private static final String SETPOINT = "set,AO1,float32,rw";

  private final BacnetPtpRig rig = new BacnetPtpRig();
  private final ScriptedBacnetDevice device = rig.device;

  @Test
  void eachSortOfObjectIsWrittenInItsOwnTypeAndAtItsPriority() {
    String table =
        "name,address,type,access,priority,scale\nset,AO1,float32,rw,,10\nrun,BO2,bool,rw,1,\nmode,MSV3,uint16,w,none,";
    rig.configure("plant", table, "priority=8").pass(1);
    List<Long> ids =
        List.of(
            rig.write("set", Value.of(70.0)),
            rig.write("run", Value.of(true)),
            rig.write("mode", Value.of(3)),
            rig.write("set", null));
    rig.pass(2);
    assertThat(device.requests("0F"))
        .containsExactly(
            "0F 0C 00 40 00 01 19 55 3E 44 40 E0 00 00 3F 49 08",
            "0F 0C 01 00 00 02 19 55 3E 91 01 3F 49 01",
            "0F 0C 04 C0 00 03 19 55 3E 21 03 3F",
            "0F 0C 00 40 00 01 19 55 3E 00 3F 49 08");
    assertThat(ids).map(rig::outcome).containsOnly("CONFIRMED");
  }

  @ParameterizedTest
  @CsvSource({
    "MSO1, uint16, 0",
    "MSO1, float32, 1.5",
    "BO1, uint16, 2",
    "AO1, float64, 1e300",
    "AO1, float32, NaN"
  })
  void aValueThatTheObjectCannotHoldIsNotSent(String address, String type, double value) {
    long id = rig.start("p," + address + "," + type + ",rw").write("p", Value.of(value));
    assertThat(rig.pass(1).outcome(id)).startsWith("BAD_VALUE");
    assertThat(device.requests("0F")).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "50 ID 0F 91 02 91 25, REJECTED the device says: value out of range",
    "60 ID 09, REJECTED the request was rejected: unrecognized service",
    "71 ID 08, UNKNOWN the request was aborted",
    "20 ID 10, UNKNOWN",
    "20 EE 0F, UNKNOWN",
    "'', UNKNOWN"
  })
  void aWriteThatFailsSaysHowAndIsNotRepeated(String reply, String outcome) {
    device.instead.put("0F", reply);
    long id = rig.start(SETPOINT).write("set", Value.of(6.0));
    assertThat(rig.pass(60).outcome(id)).startsWith(outcome);
    assertThat(device.requests("0F")).hasSize(1);
  }

  @Test
  void aLostAckDoesNotRepeatTheWriteEvenToAPeerThatTakesDuplicates() {
    rig.start(SETPOINT).far.acksToLose = 2;
    long id = rig.write("set", Value.of(6.0));
    assertThat(rig.pass(60).outcome(id)).isEqualTo("CONFIRMED");
    assertThat(device.requests("0F")).hasSize(1);
    assertThat(rig.status()).isEqualTo("OK");
    assertThat(rig.far.connections()).isOne();
  }

  @Test
  void aWriteThatIsLostStaysLost() {
    rig.start(SETPOINT).far.framesToLose = 1;
    long id = rig.write("set", Value.of(6.0));
    assertThat(rig.pass(60).outcome(id)).startsWith("UNKNOWN");
    assertThat(device.requests("0F")).isEmpty();
  }

  @Test
  void aWriteThatWaitedOutAnXoffIsNeverSentAfterItsDeadline() {
    rig.start(SETPOINT).far.frame(0, "");
    rig.pass(0.05).write("set", Value.of(6.0));
    assertThat(rig.pass(20).status()).startsWith("DOWN").contains("busy (XOFF)");
    rig.far.frame(1, "");
    assertThat(rig.pass(2).status()).isEqualTo("OK");
    assertThat(device.requests("0F")).isEmpty();
  }

  @Test
  void aRowCanSpareTheDeviceARepeatedValue() {
    rig.configure("plant", "name,address,type,access,write\nset,AO1,float32,rw,on-change").pass(1);
    for (int second = 0; second < 5; second++) {
      rig.write("set", Value.of(7.0));
      rig.pass(1);
    }
    assertThat(device.requests("0F")).hasSize(1);
  }

  @Test
  void aRepeatIsSparedThoughTheValueWasRounded() {
    rig.configure("plant", "name,address,type,access,write\nset,AO1,float32,rw,on-change").pass(1);
    for (int second = 0; second < 5; second++) {
      rig.write("set", Value.of(7.00000001));
      rig.pass(1);
    }
    assertThat(device.requests("0F")).hasSize(1);
  }

  @Test
  void oneValueThatItsObjectCannotHoldStopsTheWholeWrite() {
    rig.start(SETPOINT + "\nmode,MSV3,uint16,w");
    long id =
        rig.database.write(
            "plant",
            Duration.ofSeconds(5),
            new Write("set", Value.of(6.0)),
            new Write("mode", Value.of(0)));
    assertThat(rig.pass(2).outcome(id)).startsWith("BAD_VALUE");
    assertThat(device.requests("0F")).isEmpty();
  }

  @Test
  void aPollInFlightIsOverBeforeAWriteBeginsAndAReadBackFollows() {
    device.delay = Duration.ofSeconds(2);
    rig.start(SETPOINT, "interval=1h", "address=5:0A").write("set", Value.of(6.0));
    assertThat(rig.pass(0.5).device.requests)
        .map(sent -> sent.substring(0, 2))
        .containsExactly("0E");
    assertThat(rig.pass(10).device.requests)
        .map(sent -> sent.substring(0, 2))
        .containsExactly("0E", "0F", "0E");
  }
}
