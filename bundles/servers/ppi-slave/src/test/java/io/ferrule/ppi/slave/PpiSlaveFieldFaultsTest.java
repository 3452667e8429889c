package io.ferrule.ppi.slave;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.point.Quality;
import io.ferrule.api.point.Value;
import io.ferrule.api.point.WriteResult;
import io.ferrule.testkit.FakeChannel;
import io.ferrule.testkit.FakePoints;
import io.ferrule.testkit.FakePorts;
import io.ferrule.testkit.Hex;
import io.ferrule.testkit.Logs;
import io.ferrule.testkit.TestSettings;
import java.time.Duration;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** What panels and lines do wrong, in literal frames. */
class PpiSlaveFieldFaultsTest {
  private static final String POLL = "10 02 00 5C 5E 16";
  private static final String READ =
      "32 01 0000 0001 000E 0000 04 01 12 0A 10 04 0001 0001 84 000320";
  private static final String WRITE =
      "32 01 0000 0002 000E 0006 05 01 12 0A 10 04 0001 0001 84 000320 00 04 0010 1234";
  private static final String VALUE = "FF 04 00 10 02 03";

  private final FakePorts ports = new FakePorts();
  private final FakeChannel line = ports.serial("panel");
  private final FakePoints points =
      new FakePoints().set("m/word", Value.of(515)).answerWrites(WriteResult.CONFIRMED);
  private final PpiSlaveComponent slave = new PpiSlaveComponent(ports, points);

  PpiSlaveFieldFaultsTest() {
    TestSettings settings =
        new TestSettings("panel", "port=panel")
            .withTable("point,address,type,access\nm/word,VW100,uint16,rw");
    slave.run(Map.of("panel", settings.planWith(slave)));
  }

  @Test
  void anUnknownFunctionIsRefusedAndTheNextRequestAnswered() {
    assertThat(ask("32 01 0000 0001 0002 0000 77 00")).contains("00 00 81 04");
    assertThat(ask(READ)).contains(VALUE);
  }

  @Test
  void aWriteForAStationThatNeverAnswersIsNotObeyed() {
    assertThat(send(request(3, WRITE))).isEmpty();
    assertThat(ask(READ)).contains(VALUE);
    assertThat(points.writes()).isEmpty();
  }

  @Test
  void onALineThatEchoesAWriteIsAnsweredAndDoneOnce() {
    line.onSend(frame -> ports.after(Duration.ofMillis(16), () -> line.feed(frame)));

    assertThat(ask(WRITE)).contains("05 01 FF");
    ports.advanceMillis(3000);

    assertThat(line.sent()).isEmpty();
    assertThat(points.writes()).hasSize(1);
  }

  @Test
  void aReplyThatWasGivenUpIsNotTheNextRequests() {
    points.onDemand("m/word");
    send(request(2, READ));
    ports.advanceMillis(2000);
    points.refreshes().get(0).end();
    ports.advanceMillis(30_000);

    assertThat(send(request(2, WRITE))).isEqualTo("E5");
    assertThat(send(POLL)).contains("32 03 00 00 00 02", "05 01 FF");
  }

  @Test
  void aRequestAndPollThatFollowALatePollGetTheirOwnReply() {
    TestSettings slow =
        new TestSettings("panel", "port=panel", "turnaround=250ms")
            .withTable("point,address,type,access\nm/word,VW100,uint16,rw");
    slave.run(Map.of("panel", slow.planWith(slave)));
    line.feed(request(2, READ));
    ports.advanceMillis(300);
    assertThat(line.sent()).containsExactly("E5");
    line.feed(POLL);
    ports.advanceMillis(150);

    line.feed(request(2, WRITE) + " " + POLL);
    ports.advanceMillis(300);

    assertThat(line.sent()).singleElement().asString().contains("32 03 00 00 00 02", "05 01 FF");
    assertThat(points.writes()).hasSize(1);
  }

  @Test
  void aRepeatedPollDoesNotRepeatTheReplyToAnEarlierWrite() {
    assertThat(ask(WRITE)).contains("05 01 FF");

    assertThat(send(request(2, WRITE.replace("1234", "5678")) + " DC 01 00 " + POLL))
        .isEqualTo("E5");
    assertThat(points.writes()).hasSize(1);
  }

  @Test
  void aNewRequestReplacesAJobThatWasNotCollected() {
    assertThat(send(request(2, WRITE))).isEqualTo("E5");

    assertThat(ask(READ)).contains("32 03 00 00 00 01", VALUE);
  }

  @Test
  void afterADamagedRequestAReplyWaitsUntilItsOwnJobIsAskedForAgain() {
    assertThat(send(request(2, WRITE))).isEqualTo("E5");
    line.feed(request(2, READ).replace("0320", "0328"));
    ports.advanceMillis(200);

    assertThat(send(POLL)).isEqualTo("E5");
    assertThat(ask(WRITE)).contains("05 01 FF");
    assertThat(points.writes()).hasSize(1);
  }

  @Test
  void aPollIsNotAnsweredOnceTheNextRequestHasBegun() {
    assertThat(send(request(2, READ))).isEqualTo("E5");
    String next = request(2, WRITE);

    assertThat(send(POLL + " " + next.substring(0, 11))).isEmpty();
    assertThat(send(next.substring(12))).isEqualTo("E5");
    assertThat(send(POLL)).contains("05 01 FF");
  }

  @Test
  void tenMinutesOfRefusalsAndNoiseLogNoMoreThanTheFirstOfThem() {
    points.set("m/word", Value.of(515), Quality.OFFLINE);
    Runnable second =
        () -> {
          line.feed("F8 00 78");
          ports.advanceMillis(900);
          assertThat(ask(READ)).contains("04 01 01 00 00 00");
        };
    second.run();

    assertThat(Logs.during(() -> IntStream.range(0, 600).forEach(each -> second.run()))).isEmpty();
  }

  private String ask(String pdu) {
    assertThat(send(request(2, pdu))).isEqualTo("E5");
    return send(POLL);
  }

  private String send(String hex) {
    line.feed(hex);
    ports.advanceMillis(50);
    return String.join(" ", line.sent());
  }

  private static String request(int station, String pdu) {
    String body = "%02X 00 6C %s".formatted(station, pdu);
    int sum = 0;
    for (byte each : Hex.bytes(body)) {
      sum += each;
    }
    return "68 %02X %<02X 68 %s %02X 16".formatted(Hex.bytes(body).length, body, sum & 0xFF);
  }
}
