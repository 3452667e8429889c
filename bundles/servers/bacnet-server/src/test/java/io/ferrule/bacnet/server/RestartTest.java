package io.ferrule.bacnet.server;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.bacnet.encoding.Datum;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RestartTest extends BacnetServerTestBase {
  /** Process 1 subscribes to the temperature, unconfirmed, for 200 s. */
  private static final String SUBSCRIBE = "00 05 01 05 09 01 1C 00 00 03 E9 29 00 39 C8";

  private static final String CANCEL = "00 05 01 05 09 01 1C 00 00 03 E9";
  private static final String READ_DEVICE = "00 05 01 0C 0C 02 00 00 07 19 ";

  /** Saturday 31 January 2026, 12:00:00.25. */
  private static final String STARTED = "2E A4 7E 01 1F 06 B4 0C 00 00 19 2F";

  private List<String> restartNotifications() {
    return rig.npdus().stream().filter(npdu -> npdu.contains("10 02 09 00 1C")).toList();
  }

  @Test
  void aStartIsBroadcastOnceAndAnUpdateIsNoRestart() {
    rig.begin(BacnetServerRig.settings());
    rig.clock.advanceMillis(6000);
    assertThat(restartNotifications())
        .containsExactly(
            "01 00 10 02 09 00 1C 02 00 00 07 2C 02 00 00 07 39 00 4E 09 70 2E 91 00 2F 09 CB 2E "
                + STARTED
                + " 2F 09 C4 2E 91 01 2F 4F");
    rig.swap();
    rig.clock.advanceMillis(6000);
    assertThat(restartNotifications()).isEmpty();
    assertThat(rig.ask(READ_DEVICE + "CB")).singleElement().asString().endsWith(STARTED + " 3F");
    assertThat(rig.ask(READ_DEVICE + "CA"))
        .singleElement()
        .asString()
        .endsWith("3E 1E 21 00 60 1F 3F");
  }

  @Test
  void eachVirtualDeviceNotifiesEveryNetwork() {
    rig.begin(BacnetServerRig.settings("mode=virtual", "virtual.network=99"));
    rig.clock.advanceMillis(6000);
    assertThat(restartNotifications())
        .hasSize(2)
        .last()
        .asString()
        .startsWith("01 28 FF FF 00 00 63 02 00 01 FF 10 02 09 00 1C 02 00 00 08");
  }

  @Test
  void theReasonTellsAnOrderlyStopFromAKill() {
    assertThat(rig.start().restartGateway().read(BacnetServerRig.DEVICE, 196)).isEqualTo("2");
    rig.kill(Duration.ZERO, false);
    assertThat(restartNotifications()).hasSize(1);
    assertThat(rig.read(BacnetServerRig.DEVICE, 196)).isEqualTo("0");
  }

  @Test
  void aClockThatIsSetAfterTheStartCorrectsItsTimeAndEndsNoSubscription() {
    rig.wallClockOrigin = rig.wallClockOrigin.minus(Duration.ofDays(20_000));
    rig.start().ask(SUBSCRIBE);
    rig.kill(Duration.ZERO, true);
    rig.wallClockOrigin = rig.wallClockOrigin.plus(Duration.ofDays(20_000));
    rig.clock.advanceMillis(2000);
    rig.apdus();
    assertThat(rig.ask(READ_DEVICE + "CB"))
        .singleElement()
        .asString()
        .endsWith("A4 7E 01 1F 06 B4 0C 00 06 19 2F 3F");
    assertThat(rig.figure("subscriptions")).isEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource({"false, 96", "true, C8"})
  void aSubscriptionSurvivesWithTheTimeLeftOrAfterARebootWithItsWholeLifetime(
      boolean powerCut, String secondsLeft) {
    rig.start().ask(SUBSCRIBE);
    assertThat(rig.kill(Duration.ofSeconds(50), powerCut).apdus())
        .anyMatch(
            apdu -> apdu.startsWith("10 02 09 01 1C 02 00 00 07 2C 00 00 03 E9 39 " + secondsLeft));
    rig.clock.advance(Duration.ofSeconds(200));
    assertThat(rig.figure("subscriptions")).isZero();
  }

  @Test
  void aCancelledOrExpiredSubscriptionDoesNotComeBack() {
    rig.start().ask(SUBSCRIBE);
    rig.ask(CANCEL);
    assertThat(rig.kill(Duration.ZERO, false).figure("subscriptions")).isZero();
    rig.ask(SUBSCRIBE);
    assertThat(rig.kill(Duration.ofSeconds(201), false).figure("subscriptions")).isZero();
  }

  @Test
  void aSubscriptionWaitsForADriverThatStartsLate() {
    rig.start().ask(SUBSCRIBE);
    rig.points.delete("ahu");
    rig.kill(Duration.ZERO, false).apdus();
    rig.withUnit("ahu").devicesChanged();
    assertThat(rig.apdus()).anyMatch(apdu -> apdu.startsWith("10 02 09 01"));
  }

  @Test
  void renewalsAreNotSynced() throws IOException {
    rig.start().ask(SUBSCRIBE);
    String synced = Files.readString(rig.folder.resolve("bms.state"));
    for (int minute = 0; minute < 30; minute++) {
      rig.clock.advance(Duration.ofMinutes(1));
      rig.ask(SUBSCRIBE);
    }
    assertThat(rig.folder.resolve("bms.state")).hasContent(synced);
    assertThat(rig.kill(Duration.ZERO, true).figure("subscriptions")).isEqualTo(1);
  }

  @Test
  void aSlotThatWasFreedOutOfServiceDoesNotComeBack() {
    rig.start().command(BacnetServerRig.SETPOINT, 25, 5);
    rig.outOfService(BacnetServerRig.SETPOINT, true);
    rig.write(BacnetServerRig.SETPOINT, 85, Datum.NULL, 5);
    rig.kill(Duration.ZERO, true).apdus();
    assertThat(rig.read(BacnetServerRig.SETPOINT, 87, 5)).isEqualTo("-");
    assertThat(rig.written()).hasSize(1);
    rig.outOfService(BacnetServerRig.SETPOINT, false);
    assertThat(rig.written()).containsExactly("ahu/setpoint=25.0", "ahu/setpoint=null");
    rig.kill(Duration.ZERO, true).apdus();
    assertThat(rig.read(BacnetServerRig.SETPOINT, 81)).isEqualTo("false");
  }
}
