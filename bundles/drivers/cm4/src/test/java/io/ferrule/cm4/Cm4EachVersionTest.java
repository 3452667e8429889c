package io.ferrule.cm4;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.testkit.Hex;
import io.ferrule.testkit.Logs;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Field faults in both protocol versions. The other tests try them only in one. */
class Cm4EachVersionTest {
  private final Cm4Rig rig = new Cm4Rig();

  @ParameterizedTest
  @CsvSource({"1, 40 01 06 37 00 82", "2, 40 01 00 07 37 00 81"})
  void anEchoAndAReplyInSlowPiecesGiveTheValue(int version, String command) {
    rig.add(1, "version=" + version).replyHandler =
        (asked, reply) -> {
          byte[] both = Hex.bytes(command + Hex.of(reply));
          for (int at = 0; at < both.length; at++) {
            rig.deliver(16L * at, new byte[] {both[at]});
          }
        };

    assertThat(rig.fresh(1, "raw.point1.latest")).isEqualTo("11");
    assertThat(rig.line.sent()).containsExactly(command);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void aDamagedReplyIsCountedAndNoiseBeforeTheNextCostsNothing(int version) {
    Cm4Rig.ScriptedMonitor monitor = rig.add(1, "version=" + version);
    monitor.replyHandler =
        (asked, reply) -> {
          reply[10] ^= 1;
          rig.deliver(40, reply);
        };
    assertThat(rig.read(1, "serial")).contains("unreadable bytes");
    assertThat(rig.shown(1, "serial")).isEqualTo("never read");
    assertThat(rig.driver.status("gas1").figures()).containsEntry("bad-frames", 1L);

    monitor.replyHandler = (asked, reply) -> rig.deliver(40, Hex.bytes("FF 00 F8" + Hex.of(reply)));
    assertThat(rig.fresh(1, "serial")).isEqualTo("6");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void anHourOfPollsAndAnHourOfProbesLogOnlyTheChangeBetweenThem(int version) {
    Cm4Rig.ScriptedMonitor monitor = rig.add(1, "version=" + version, "interval=30s");
    rig.ports.advanceMillis(5000);

    assertThat(Logs.during(() -> rig.ports.advanceMillis(3_600_000))).isEmpty();
    monitor.fallsSilent();
    assertThat(Logs.during(() -> rig.ports.advanceMillis(3_600_000)))
        .singleElement()
        .asString()
        .contains("gas1: offline");
  }
}
