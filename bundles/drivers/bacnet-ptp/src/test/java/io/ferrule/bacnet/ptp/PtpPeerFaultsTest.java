package io.ferrule.bacnet.ptp;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.point.Value;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Habits of other makers' PTP ends and devices. */
class PtpPeerFaultsTest {
  private static final String SETPOINT = "set,AO1,float32,rw";

  private final BacnetPtpRig rig = new BacnetPtpRig();

  @ParameterizedTest
  @ValueSource(strings = {"address=who-is", "address=5:0A"})
  void aPeerThatAcknowledgesAndAnswersNothingIsCalledAgain(String address) {
    rig.start(SETPOINT, address, "link.inactivity=40s").far.restartMute();
    assertThat(rig.pass(39).status()).isNotEqualTo("OK");
    assertThat(rig.far.connections()).isOne();
    assertThat(rig.pass(6).far.connections()).isEqualTo(2);
    assertThat(rig.far.types).containsSubsequence(0x0D, 0x0E, 0x0D);
    assertThat(rig.status()).isEqualTo("OK");
    assertThat(rig.shown("set")).isEqualTo("7.0");
  }

  @Test
  void anUnansweredWriteIsUnknownAndIsNotSentAgainOnTheNewConnection() {
    rig.start(SETPOINT, "interval=demand").far.restartMute();
    long write = rig.write("set", Value.of(1.0));
    keepAlive(70);
    assertThat(rig.outcome(write)).startsWith("UNKNOWN");
    assertThat(rig.far.connections()).isEqualTo(2);
    assertThat(rig.device.requests("0F")).hasSize(1);
  }

  @Test
  void anIdleLinkNeedsNoData() {
    rig.start(SETPOINT, "interval=demand");
    keepAlive(300);
    assertThat(rig.far.connections()).isOne();
  }

  @Test
  void oneDeadDeviceDoesNotDisconnectTheOthers() {
    rig.start(SETPOINT).configure("dead", "name,address,type\na,AI1,float32", "instance=78");
    assertThat(rig.pass(300).far.connections()).isOne();
  }

  @ParameterizedTest
  @ValueSource(strings = {"91 05 91 7B", "91 07 91 7B", "91 05 91 36", "91 05 91 33"})
  void anErrorThatSaysTooLongMakesTheRequestsShorter(String error) {
    rig.device.realApdu = 206;
    rig.device.tooLong = "50 ID 0E " + error;
    IntStream.rangeClosed(1, 20).forEach(number -> rig.device.put(0, number, "44 40 F0 00 00"));
    rig.start(
            IntStream.rangeClosed(1, 20)
                .mapToObj("a%d,AI%<d,float32,r"::formatted)
                .collect(Collectors.joining("\n")))
        .pass(5);
    assertThat(rig.shown("a20")).isEqualTo("7.5");
    assertThat(rig.device.requests("0C")).isEmpty();
  }

  private void keepAlive(int seconds) {
    for (int passed = 0; passed < seconds; passed += 10) {
      rig.pass(10).far.frame(1, "");
    }
  }
}
