package io.ferrule.ppi.slave;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.point.Quality;
import io.ferrule.api.point.Value;
import io.ferrule.api.point.WriteResult;
import io.ferrule.api.point.WriteResult.Outcome;
import io.ferrule.s7.Bytes;
import io.ferrule.s7.Frame;
import io.ferrule.testkit.FakeChannel;
import io.ferrule.testkit.FakePoints;
import io.ferrule.testkit.FakePorts;
import io.ferrule.testkit.Hex;
import io.ferrule.testkit.Metatypes;
import io.ferrule.testkit.NeedsOutsideFiles;
import io.ferrule.testkit.OutsideFiles;
import io.ferrule.testkit.TestSettings;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A panel's frames against the station, on virtual time. */
class PpiSlaveComponentTest {
  private static final String POLL = "10 02 00 5C 5E 16";
  private static final String NEXT_POLL = "10 02 00 7C 7E 16";
  private static final String READ = "32 01 00 00 00 01 00 0E 00 00 04 01 12 0A 10 ";
  private static final String READ_VW100 = READ + "04 00 01 00 01 84 00 03 20";
  private static final String WRITE_VW100 =
      "32 01 00 00 00 02 00 0E 00 06 05 01 12 0A 10 04 00 01 00 01 84 00 03 20 00 04 00 10 12 34";
  private static final String TABLE =
      """
      point,address,type,access,fallback
      m/word,VW100,uint16,rw,
      m/real,VD300,float32,rw,
      m/on,V10.3,bool,rw,
      m/off,V10.4,bool,rw,
      m/fixed,VW20,int16,r,-1
      """;

  private final FakePorts ports = new FakePorts();
  private final FakeChannel line = ports.serial("panel");
  private final FakePoints points =
      new FakePoints()
          .set("m/word", Value.of(515))
          .set("m/real", Value.of(2568.0))
          .set("m/on", Value.of(true))
          .set("m/off", Value.of(false))
          .answerWrites(WriteResult.CONFIRMED);
  private PpiSlaveComponent slave = start();

  @Test
  void aReadIsAcknowledgedAndThenPolledOut() {
    assertThat(send(frame(READ_VW100))).isEqualTo("E5");
    assertThat(send(POLL))
        .isEqualTo(
            "68 17 17 68 00 02 08 32 03 00 00 00 01 00 02 00 06 00 00 04 01 FF 04 00 10 02 03 65 16");
    assertThat(send(NEXT_POLL)).isEqualTo("E5");
  }

  @ParameterizedTest
  @CsvSource({
    "06 00 01 00 01 84 00 09 60, FF 04 00 20 45 20 80 00",
    "02 00 01 00 01 84 00 00 50, FF 04 00 08 08",
    "01 00 01 00 01 84 00 00 53, FF 03 00 01 01",
    "01 00 01 00 01 84 00 00 54, FF 03 00 01 00",
    "04 00 01 00 01 84 00 00 A0, FF 04 00 10 FF FF",
    "02 00 03 00 01 84 00 03 20, 05 00 00 00",
    "1F 00 01 00 00 1F 00 00 25, 05 00 00 00"
  })
  void eachItemGetsItsDataOrItsError(String item, String data) {
    assertThat(ask(READ + item)).isEqualTo(data);
  }

  @ParameterizedTest
  @CsvSource({"bad=exception, 01 00 00 00", "bad=last, FF 04 00 10 02 03"})
  void aValueThatIsNotGoodIsServedOnlyOnRequest(String key, String data) {
    points.set("m/word", Value.of(515), Quality.OFFLINE);
    swap(key);
    assertThat(ask(READ_VW100)).isEqualTo(data);
  }

  @Test
  void aConstantNeedsNoPoint() {
    String table = "point,address,type,value\n,VW100,uint16,0x1234\n";
    slave.run(Map.of("panel", settings().withTable(table).planWith(slave)));
    assertThat(ask(READ_VW100)).isEqualTo("FF 04 00 10 12 34");
  }

  @Test
  void unmappedBytesMayReadAsZero() {
    swap("unmapped=zero");
    assertThat(ask(READ + "02 00 03 00 01 84 00 03 20")).isEqualTo("FF 04 00 18 02 03 00");
  }

  @Test
  void anOnDemandPointIsNotReadyUntilTheFieldAnswers() {
    points.onDemand("m/word");
    send(frame(READ_VW100));
    assertThat(send(POLL)).isEqualTo("E5");
    points.set("m/word", Value.of(7)).refreshes().get(0).end();
    assertThat(send(NEXT_POLL)).contains("FF 04 00 10 00 07");
  }

  @ParameterizedTest
  @CsvSource({
    "04 00 01 00 01 84 00 03 20, 00 04 00 10 12 34, FF, m/word=4660",
    "02 00 04 00 01 84 00 09 60, 00 04 00 20 42 F6 E9 79, FF, m/real=123.456",
    "01 00 01 00 01 84 00 00 54, 00 03 00 01 01, FF, m/off=true",
    "04 00 01 00 01 84 00 09 60, 00 04 00 10 42 F6, 07, ''",
    "04 00 01 00 01 84 00 00 A0, 00 04 00 10 00 01, 03, ''",
    "04 00 01 00 01 84 00 00 00, 00 04 00 10 00 01, 05, ''"
  })
  void aWriteTakesWholeWritablePointsOrNothing(String item, String data, String code, String is) {
    String head = "32 01 00 00 00 01 00 0E %04X 05 01 12 0A 10".formatted(Hex.bytes(data).length);
    assertThat(ask(head + item + data)).isEqualTo(code);
    assertThat(written()).isEqualTo(is);
  }

  @Test
  void aWriteIsConfirmedOnlyByTheFieldAndRunsOnceHoweverOftenItIsSent() {
    points.answerWrites(null);
    send(frame(WRITE_VW100));
    assertThat(send(frame(WRITE_VW100))).isEqualTo("E5");
    assertThat(send(POLL)).isEqualTo("E5");
    points.writes().get(0).end(new WriteResult(Outcome.UNKNOWN, "no reply"));
    String reply = send(NEXT_POLL);
    assertThat(reply).contains("00 00 05 01 01");
    assertThat(send(NEXT_POLL)).as("a poll with the same count bit").isEqualTo(reply);
    assertThat(written()).isEqualTo("m/word=4660");
  }

  @Test
  void anUncollectedReplyExpires() {
    send(frame(READ_VW100));
    ports.advanceMillis(10_100);
    assertThat(send(POLL)).isEqualTo("E5");
    assertThat(ask(WRITE_VW100)).isEqualTo("FF");
  }

  @Test
  void aSwapBetweenRequestAndPollLosesNoReplyAndRepeatsNoWrite() {
    send(frame(WRITE_VW100));
    swap();
    assertThat(send(POLL)).contains("00 00 05 01 FF");
    assertThat(written()).isEqualTo("m/word=4660");
  }

  @Test
  void aReadThatWaitsIsTakenUpByTheNextVersion() {
    points.onDemand("m/word");
    send(frame(READ_VW100));
    swap();
    points.refreshes().get(1).end();
    assertThat(send(POLL)).contains("FF 04 00 10 02 03");
  }

  @ParameterizedTest
  @CsvSource({"100, E5", "2000, ''"})
  void aRequestThatCameDuringASwapIsAnsweredOnlyWhileFresh(long age, String answer) {
    ports.whileTimePasses(slave::stop);
    line.feed(frame(WRITE_VW100));
    ports.advanceMillis(age);
    slave = start();
    assertThat(String.join("", line.sent())).isEqualTo(answer);
    assertThat(points.writes()).hasSize(answer.isEmpty() ? 0 : 1);
  }

  @Test
  void aRequestInSlowPiecesIsAnswered() {
    for (String each : frame(READ_VW100).split(" ", -1)) {
      ports.advanceMillis(30);
      line.feed(each);
    }
    assertThat(send("")).isEqualTo("E5");
  }

  @Test
  void otherStationsFramesAndItsOwnEchoAreSkipped() {
    assertThat(send("DC 01 01 10 05 01 49 4F 16 10 03 00 5C 5F 16 E5")).isEmpty();
    assertThat(slave.status("panel").detail()).contains("station address");
    send(frame(READ_VW100));
    assertThat(send(send(POLL))).isEmpty();
    assertThat(send("10 02 00 49 4B 16")).isEqualTo("10 00 02 00 02 16");
  }

  @Property(seed = "1", tries = 200)
  void afterAnyNoiseTheNextRequestIsAnswered(@ForAll @Size(max = 300) byte[] noise) {
    line.feed(noise);
    ports.advanceMillis(150);
    line.sent();
    assertThat(ask(READ_VW100)).isEqualTo("FF 04 00 10 02 03");
    assertThat(written()).isEmpty();
  }

  @Property(seed = "2", tries = 1000)
  void aMangledJobIsAnsweredAndNeverLeftOpen(
      @ForAll boolean write, @ForAll @IntRange(min = 1, max = 29) int place, @ForAll byte value) {
    byte[] pdu = Hex.bytes(write ? WRITE_VW100 : READ_VW100);
    pdu[1 + place % (pdu.length - 1)] = value;
    assertThat(send(frame(Hex.of(pdu)))).isEqualTo("E5");
    assertThat(send(POLL)).startsWith("68");
  }

  @Test
  @NeedsOutsideFiles
  void everyCapturedRequestIsAnsweredAndStopIsRefused(OutsideFiles outside) {
    Map<String, String> captured = new TreeMap<>();
    outside.rows("vectors/ppi.tsv").forEach(row -> captured.put(row.get("name"), row.get("hex")));
    Map<String, String> replies = new TreeMap<>();
    captured.forEach(
        (name, hex) -> {
          if (name.endsWith(".req")) {
            assertThat(send(hex)).as(name).isEqualTo("E5");
            replies.put(name, send(POLL));
          }
        });
    assertThat(replies.values()).allMatch(reply -> reply.contains(" 68 00 02 08 32 "));
    assertThat(replies.get("write-vd300.req")).isEqualTo(captured.get("write-vd300.rsp"));
    assertThat(replies.get("write-vw100.req")).isEqualTo(captured.get("write-ok.rsp"));
    assertThat(replies.get("setup.req")).contains("F0 00 00 01 00 01 00 F0");
    assertThat(replies.get("stop.req")).contains("00 00 81 04");
  }

  @Test
  void overlappingRowsAreRefused() {
    TestSettings settings = settings().withTable(TABLE + "m/next,VW101,uint16,r,");
    slave.plan(settings);
    assertThat(settings.problems())
        .singleElement()
        .asString()
        .contains("panel.csv:7:", "VW101 overlaps VW100 in line 2");
  }

  @Test
  void theMetatypeDescribesEveryKey() {
    Metatypes.assertDescribes(slave, settings());
  }

  @Test
  void theAnswerKeepsTheTurnaround() {
    line.feed(frame(READ_VW100));
    ports.advanceMillis(3);
    assertThat(line.sent()).isEmpty();
    ports.advanceMillis(1);
    assertThat(line.sent()).containsExactly("E5");
  }

  @Test
  void nothingIsServedBeforeTheFirstPoll() {
    points.set("m/word", null, Quality.WAITING);
    assertThat(ask(READ_VW100)).isEqualTo("01 00 00 00");
  }

  @Test
  void aBadChecksumIsCountedAndWritesNothing() {
    assertThat(send(frame(WRITE_VW100).replace("12 34", "12 35"))).isEmpty();
    assertThat(slave.status("panel").figures()).containsEntry("unreadable-bytes", 39L);
    assertThat(ask(READ_VW100)).isEqualTo("FF 04 00 10 02 03");
    assertThat(written()).isEmpty();
  }

  @Test
  void anAdapterThatComesBackIsServedAgain() {
    line.feed(frame(WRITE_VW100).substring(0, 30));
    line.vanish();
    FakeChannel again = ports.serial("panel");
    again.feed(frame(READ_VW100));
    ports.advanceMillis(10);
    assertThat(again.sent()).containsExactly("E5");
    assertThat(written()).isEmpty();
  }

  @Test
  void aRealHasItsWordOrderBothWaysInATableFromExcel() {
    String saved =
        "\uFEFFPanel;;;;\r\nPoint;Address;Type;Order;Access\r\nm/real; VD300 ;REAL;CDAB;RW\r\n";
    slave.run(Map.of("panel", settings().withTable(saved).planWith(slave)));
    points.set("m/real", Value.of(123.456));
    String item = "06 00 01 00 01 84 00 09 60";
    assertThat(ask(READ + item)).isEqualTo("FF 04 00 20 E9 79 42 F6");
    ask("32 01 00 00 00 02 00 0E 00 08 05 01 12 0A 10 " + item + " 00 04 00 20 E9 79 42 F6");
    assertThat(written()).isEqualTo("m/real=123.456");
  }

  private PpiSlaveComponent start(String... keys) {
    PpiSlaveComponent started = new PpiSlaveComponent(ports, points);
    started.run(Map.of("panel", settings(keys).planWith(started)));
    return started;
  }

  private void swap(String... keys) {
    ports.whileTimePasses(slave::stop);
    slave = start(keys);
  }

  private static TestSettings settings(String... keys) {
    String[] all = Stream.concat(Stream.of("port=panel"), Stream.of(keys)).toArray(String[]::new);
    return new TestSettings("panel", all).withTable(TABLE);
  }

  private String send(String hex) {
    line.feed(hex);
    ports.advanceMillis(10);
    return String.join(" ", line.sent());
  }

  /** The data part of the reply. */
  private String ask(String pdu) {
    assertThat(send(frame(pdu))).isEqualTo("E5");
    String reply = send(POLL);
    return reply.substring(3 * 21, reply.length() - 6);
  }

  private String written() {
    return points.writes().stream()
        .flatMap(write -> write.values().stream())
        .map(write -> write.point() + "=" + write.value())
        .collect(Collectors.joining(" "));
  }

  private static String frame(String pdu) {
    return Hex.of(new Frame.Telegram(2, 0, 0x6C, Bytes.of(Hex.bytes(pdu))).encode());
  }
}
