package io.ferrule.ppi.slave;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.point.Value;
import io.ferrule.api.point.Write;
import io.ferrule.api.point.WriteResult;
import io.ferrule.s7.Bytes;
import io.ferrule.s7.Frame;
import io.ferrule.testkit.FakeChannel;
import io.ferrule.testkit.FakePoints;
import io.ferrule.testkit.FakePorts;
import io.ferrule.testkit.Hex;
import io.ferrule.testkit.TestSettings;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A master sends the same write twice, and has not collected the first reply. */
class PpiRepeatedWriteTest {
  private static final String WRITE =
      "32 01 0000 0002 000E 0006 05 01 12 0A 10 04 0001 0001 84 000320 00 04 0010 0001";

  private final FakePorts ports = new FakePorts();
  private final FakeChannel line = ports.serial("panel");
  private final FakePoints points = new FakePoints().answerWrites(WriteResult.CONFIRMED);

  PpiRepeatedWriteTest() {
    PpiSlaveComponent slave = new PpiSlaveComponent(ports, points);
    TestSettings settings =
        new TestSettings("s", "port=panel")
            .withTable("point,address,type,access\nm/word,VW100,uint16,rw");
    slave.run(Map.of("s", settings.planWith(slave)));
  }

  @ParameterizedTest
  @ValueSource(ints = {0x6C, 0x7C})
  void itIsARepeatOnlyUntilSomeoneElseWritesThePoint(int control) {
    send(control);
    points.write(List.of(new Write("m/other", Value.of(0))), "bms", Duration.ofSeconds(1));
    send(control);
    points.write(List.of(new Write("m/word", Value.of(0))), "bms", Duration.ofSeconds(1));
    send(control);
    assertThat(written()).containsExactly("m/word=1", "m/other=0", "m/word=0", "m/word=1");
  }

  @ParameterizedTest
  @ValueSource(ints = {0x6C, 0x7C})
  void itIsNoRepeatOnceTheReplyHasExpired(int control) {
    send(control);
    ports.advanceMillis(10_100);
    send(control);
    assertThat(written()).containsExactly("m/word=1", "m/word=1");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aNewerRequestWithdrawsItUnlessItWaitsForItsTurn(boolean deferred) {
    points.answerWrites(null);
    send(0x6C);
    FakePoints.AskedWrite write = points.writes().get(0);
    if (deferred) {
      write.defer();
    }
    String setup = "3201 0000 0002 0008 0000 F000 0001 0001 00F0";
    line.feed(new Frame.Telegram(2, 0, 0x6C, Bytes.of(Hex.bytes(setup))).encode());
    ports.advanceMillis(10);
    assertThat(write.result().toCompletableFuture().isDone()).isNotEqualTo(deferred);
  }

  private void send(int control) {
    line.feed(new Frame.Telegram(2, 0, control, Bytes.of(Hex.bytes(WRITE))).encode());
    ports.advanceMillis(10);
    assertThat(line.sent()).containsExactly("E5");
  }

  private List<String> written() {
    return points.writes().stream()
        .flatMap(write -> write.values().stream())
        .map(write -> write.point() + "=" + write.value())
        .toList();
  }
}
