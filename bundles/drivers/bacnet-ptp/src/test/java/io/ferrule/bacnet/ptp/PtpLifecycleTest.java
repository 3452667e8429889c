package io.ferrule.bacnet.ptp;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.event.DeviceStatus;
import io.ferrule.api.point.Value;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Swaps, changes of configuration, and the cable or the peer going away. */
class PtpLifecycleTest {
  private static final String SETPOINT = "set,AO1,float32,rw";
  private static final int DISCONNECT_REQUEST = 0x0E;

  private final BacnetPtpRig rig = new BacnetPtpRig();
  private final ScriptedBacnetDevice device = rig.device;

  @Test
  void swapsKeepTheConnectionAndTheRouteAndRepeatNoWrite() {
    rig.start(SETPOINT, "instance=", "password=secret").pass(1);
    List<Long> ids = new ArrayList<>();
    for (int swap = 0; swap < 10; swap++) {
      ids.add(rig.write("set", Value.of((double) swap)));
      rig.pass(swap * 0.01).swapDriver();
      assertThat(rig.pass(0.5).status()).isEqualTo("OK");
    }
    assertThat(ids).map(rig::outcome).containsOnly("CONFIRMED");
    assertThat(device.requests("0F")).hasSize(10).doesNotHaveDuplicates();
    assertThat(rig.far.connections()).isOne();
    assertThat(rig.far.npdus).filteredOn(npdu -> npdu.endsWith("10 08")).hasSize(1);
    assertThat(rig.database.bus().sent(DeviceStatus.class)).allMatch(DeviceStatus::online);
    assertThat(rig.ports.trace("field", 0).toString()).doesNotContain("73 65 63");
  }

  @Test
  void theAckOfAWriteGivenUpInASwapDoesNotConfirmTheNext() {
    rig.start(SETPOINT, "interval=demand");
    device.instead.put("0F", "");
    long first = rig.write("set", Value.of(1.0));
    rig.swapDriver();
    long second = rig.pass(0.1).write("set", Value.of(2.0));
    rig.pass(0.5).far.send(BacnetPtpRig.FROM_DEVICE + "20 01 0F");
    rig.pass(30);
    assertThat(List.of(first, second))
        .map(rig::outcome)
        .allMatch(outcome -> outcome.startsWith("UNKNOWN"));
    assertThat(device.requests("0F")).hasSize(2);
  }

  @Test
  void aNewTableKeepsTheConnectionAndANewPasswordDoesNot() {
    rig.start(SETPOINT).start("a,AI1,float32,r");
    assertThat(rig.shown("a")).isEqualTo("7.5");
    assertThat(rig.far.connections()).isOne();
    rig.start("b,AI1,float32,r", "password=new");
    assertThat(rig.shown("b")).isEqualTo("7.5");
    assertThat(rig.far.connections()).isEqualTo(2);
  }

  @Test
  void deletingTheDeviceDisconnectsAndFreesThePort() {
    rig.start(SETPOINT).delete("plant");
    assertThat(rig.pass(60).far.types).last().isEqualTo(DISCONNECT_REQUEST);
    assertThat(rig.ports.leases("field")).isZero();
  }

  @Test
  void shuttingDownDisconnects() {
    rig.start(SETPOINT).ports.whileTimePasses(() -> rig.driver.stop(false));
    assertThat(rig.pass(60).far.types).last().isEqualTo(DISCONNECT_REQUEST);
    assertThat(rig.database.bus().subscriptions()).isZero();
  }

  @Test
  void aPulledAdapterMakesTheDeviceOfflineUntilItIsBack() {
    rig.start(SETPOINT).far.unplug();
    assertThat(rig.pass(5).status()).isEqualTo("DOWN port field is not open");
    assertThat(rig.outcome(rig.write("set", Value.of(1.0)))).startsWith("NOT_SENT");
    rig.far.plugIn();
    assertThat(rig.pass(2).status()).isEqualTo("OK");
    assertThat(device.requests("0F")).isEmpty();
  }

  @Test
  void aPeerThatRestartsIsConnectedAgainWithNoWriteRepeated() {
    rig.start(SETPOINT).write("set", Value.of(1.0));
    rig.pass(1).far.restart();
    assertThat(rig.pass(12).status()).startsWith("DOWN").contains("has not acknowledged");
    assertThat(rig.pass(12).status()).isEqualTo("OK");
    assertThat(device.requests("0F")).hasSize(1);
  }

  @Test
  void aPeerThatIsAbsentAtTheStartIsFoundAnHourLater() {
    rig.far.dead = true;
    assertThat(rig.start(SETPOINT).pass(3600).status())
        .contains("DOWN", "does not answer the call");
    rig.far.dead = false;
    assertThat(rig.pass(16).shown("set")).isEqualTo("7.0");
  }
}
