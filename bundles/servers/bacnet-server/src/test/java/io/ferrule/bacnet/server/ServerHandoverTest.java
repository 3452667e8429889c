package io.ferrule.bacnet.server;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.point.Access;
import io.ferrule.api.point.Quality;
import io.ferrule.api.point.ValueType;
import io.ferrule.api.point.WriteResult;
import io.ferrule.bacnet.server.link.ReceivedNpdu;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class ServerHandoverTest extends BacnetServerTestBase {
  private static final String COMMAND =
      "00 05 03 0F 0C 00 40 03 EA 19 55 3E 44 41 B4 00 00 3F 49 08";
  private static final String READ = "00 05 01 0C 0C 00 00 03 E9 19 55";
  private static final String VALUE = "30 01 0C 0C 00 00 03 E9 19 55 3E 44 41 AC 00 00 3F";

  private void feedAfterWaiting(long millis, String apdu) {
    rig.link.listener.received(
        new ReceivedNpdu(
            BacnetServerRig.octets(BacnetServerRig.CLIENT),
            false,
            BacnetServerRig.octets("01 04" + apdu),
            Duration.ofMillis(millis)));
  }

  @Test
  void aRequestFromDuringASwapIsServedUnlessItsClientHasGivenUp() {
    rig.start().swap();
    rig.apdus();
    feedAfterWaiting(3000, COMMAND);
    feedAfterWaiting(9900, READ);
    feedAfterWaiting(10_000, READ);
    assertThat(rig.apdus()).containsExactly(VALUE);
    assertThat(rig.written()).isEmpty();
  }

  @Test
  void aWriteThatIsRepeatedWhileTheOldServerFinishesItIsNotSentAgain() {
    rig.start().points.answerWrites(null);
    rig.ask(COMMAND);
    rig.clock.after(
        Duration.ofSeconds(2), () -> rig.points.writes().get(0).end(WriteResult.CONFIRMED));
    RecordingDataLink old = rig.link;
    rig.swap();
    assertThat(old.paused).isTrue();
    feedAfterWaiting(500, COMMAND);
    assertThat(rig.written()).hasSize(1);
    feedAfterWaiting(0, COMMAND);
    assertThat(rig.written()).as("one from after the answer is a new write").hasSize(2);
  }

  @Test
  void aWriteIsNoRepeatOnceItsInvokeIdHasBeenUsedForAnother() {
    rig.start().points.answerWrites(null);
    rig.ask(COMMAND);
    rig.clock.after(
        Duration.ofSeconds(2), () -> rig.points.writes().get(0).end(WriteResult.CONFIRMED));
    rig.swap();
    rig.points.answerWrites(WriteResult.CONFIRMED);
    feedAfterWaiting(1500, COMMAND.replace("41 B4", "41 A0"));
    feedAfterWaiting(1000, COMMAND);
    assertThat(rig.written()).hasSize(3);
  }

  @Test
  void aSegmentedReplyIsGivenTimeToEnd() {
    for (int index = 0; index < 2; index++) {
      rig.points.declare("ahu", BacnetServerRig.point("p" + index, ValueType.REAL, Access.READ));
    }
    assertThat(rig.start().ask("02 00 09 0C 0C 02 00 00 07 19 4C")).hasSize(1);
    rig.clock.after(Duration.ofMillis(200), () -> rig.feed(false, "01 00 40 09 00 04"));
    assertThat(rig.stop().apdus()).singleElement().asString().startsWith("38 09 01");
  }

  @Test
  void aVirtualDeviceWithAPointThatIsNeverReadStaysPresent() {
    rig.points.set("ahu/mode", null, Quality.WAITING);
    rig.start("mode=virtual", "virtual.network=99").clock.advanceMillis(30_000);
    rig.swap();
    rig.apdus();
    rig.npci = "01 24 00 63 02 00 01 FF";
    assertThat(rig.ask("00 05 01 0C 0C 00 00 00 01 19 55")).hasSize(1);
  }
}
