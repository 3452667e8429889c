package io.ferrule.bacnet.server;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.point.Value;
import io.ferrule.api.point.WriteResult;
import io.ferrule.bacnet.encoding.Datum;
import io.ferrule.bacnet.encoding.ObjectId;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WritePropertyTest extends BacnetServerTestBase {
  /** 22.5 to the setpoint at priority 8. */
  private static final String COMMAND =
      "00 05 03 0F 0C 00 40 03 EA 19 55 3E 44 41 B4 00 00 3F 49 08";

  @Test
  void acknowledgesOnceTheFieldHasAndIgnoresARepeatMeanwhile() {
    rig.start().points.answerWrites(null);
    assertThat(rig.ask(COMMAND)).isEmpty();
    assertThat(rig.ask(COMMAND)).isEmpty();
    assertThat(rig.written()).containsExactly("ahu/setpoint=22.5");
    assertThat(rig.points.writes().get(0).origin()).isEqualTo("BACnet client 10.0.0.2:47808");
    rig.points.writes().get(0).end(WriteResult.CONFIRMED);
    assertThat(rig.apdus()).containsExactly("20 03 0F");
  }

  @Test
  void theHighestPriorityShowsAndNullReleases() {
    rig.start().command(BacnetServerRig.SETPOINT, 22.5f, 8);
    rig.command(BacnetServerRig.SETPOINT, 18.1f, 0);
    assertThat(rig.points.priorities("ahu/setpoint"))
        .isEqualTo(Map.of(8, Value.of(22.5), 16, Value.of(18.1)));
    assertThat(rig.read(BacnetServerRig.SETPOINT, 87))
        .isEqualTo("-,-,-,-,-,-,-,22.5,-,-,-,-,-,-,-,18.1");
    assertThat(
            rig.read(BacnetServerRig.SETPOINT, 85)
                + " at "
                + rig.read(BacnetServerRig.SETPOINT, 431))
        .isEqualTo("22.5 at 8");
    assertThat(rig.ask("00 05 03 0F 0C 00 40 03 EA 19 55 3E 00 3F 49 08"))
        .containsExactly("20 03 0F");
    assertThat(rig.read(BacnetServerRig.SETPOINT, 85)).isEqualTo("18.1");
    rig.write(BacnetServerRig.SETPOINT, 85, Datum.NULL, 16);
    rig.set("ahu/setpoint", Value.of(19.0));
    assertThat(
            rig.state(BacnetServerRig.SETPOINT)
                + " "
                + rig.read(BacnetServerRig.SETPOINT, 104)
                + " "
                + rig.read(BacnetServerRig.SETPOINT, 431))
        .isEqualTo("19.0 0000 0 19.0 -");
  }

  @Test
  void aReadBackThatDiffersIsUnreliableButOneFromBeforeOrARoundingIsNot() {
    rig.start().command(BacnetServerRig.SETPOINT, 22.56f, 8);
    assertThat(rig.state(BacnetServerRig.SETPOINT)).isEqualTo("22.56 0000 0");
    rig.set("ahu/setpoint", Value.of(22.6));
    assertThat(rig.state(BacnetServerRig.SETPOINT)).isEqualTo("22.56 0000 0");
    rig.set("ahu/setpoint", Value.of(22.5));
    assertThat(rig.state(BacnetServerRig.SETPOINT)).isEqualTo("22.56 0100 7");
    rig.clock.advance(Duration.ofHours(1));
    assertThat(rig.written()).as("it is not sent again unasked").hasSize(1);
  }

  @ParameterizedTest
  @CsvSource({
    "NOT_WRITABLE, 2/40",
    "BAD_VALUE, 2/37",
    "BUSY, 0/3",
    "NOT_SENT, 0/25",
    "REJECTED, 5/29",
    "UNKNOWN, 7/30"
  })
  void eachFailureHasItsError(WriteResult.Outcome outcome, String error) {
    rig.start().points.answerWrites(new WriteResult(outcome, "as the test says"));
    assertThat(rig.command(BacnetServerRig.SETPOINT, 22, 8)).isEqualTo("error " + error);
  }

  @ParameterizedTest
  @CsvSource({
    "an input, 0C 00 00 03 E9 19 55 3E 44 41 B4 00 00 3F, 50 01 0F 91 02 91 28",
    "a name, 0C 00 40 03 EA 19 4D 3E 72 00 41 3F, 50 01 0F 91 02 91 28",
    "the device, 0C 02 00 00 07 19 4D 3E 72 00 41 3F, 50 01 0F 91 02 91 28",
    "the priority array, 0C 00 40 03 EA 19 57 29 08 3E 00 3F, 50 01 0F 91 02 91 28",
    "no such object, 0C 00 40 00 01 19 55 3E 00 3F, 50 01 0F 91 01 91 1F",
    "no such property, 0C 00 40 03 EA 19 54 3E 00 3F, 50 01 0F 91 02 91 20",
    "an index, 0C 00 40 03 EA 19 55 29 01 3E 00 3F, 50 01 0F 91 02 91 32",
    "unsigned for real, 0C 00 40 03 EA 19 55 3E 21 14 3F, 50 01 0F 91 02 91 09",
    "two values, 0C 00 40 03 EA 19 55 3E 00 00 3F, 50 01 0F 91 02 91 09",
    "binary 2, 0C 01 00 03 EB 19 55 3E 91 02 3F, 50 01 0F 91 02 91 25",
    "NaN, 0C 00 40 03 EA 19 55 3E 44 7F C0 00 00 3F, 50 01 0F 91 02 91 25",
    "priority 17, 0C 00 40 03 EA 19 55 3E 44 41 B4 00 00 3F 49 11, 60 01 06",
    "half a float, 0C 00 40 03 EA 19 55 3E 44 41 B4, 60 01 05"
  })
  void refusesAndWritesNothing(String what, String body, String reply) {
    assertThat(rig.start().ask("00 05 01 0F " + body)).as(what).containsExactly(reply);
    assertThat(rig.written()).isEmpty();
  }

  @Test
  void aBroadcastWriteIsDropped() {
    rig.start().feed(true, "01 04" + COMMAND);
    rig.feed(false, "01 24 FF FF 00 FF" + COMMAND);
    assertThat(rig.apdus()).isEmpty();
    assertThat(rig.written()).isEmpty();
    assertThat(rig.figure("malformed")).isEqualTo(2);
  }

  @Test
  void aFailedConversionChangesNothing() {
    rig.start(
        BacnetServerRig.settings()
            .withTable(
                "point,address,type,access\nahu/setpoint,AO1,int8,rw\nahu/setpoint,AV1,int8,rw"));
    assertThat(rig.command(new ObjectId(2, 1), 300, 0)).isEqualTo("error 2/37");
    assertThat(rig.state(new ObjectId(2, 1))).isEqualTo("20.0 0000 0");
    assertThat(rig.command(new ObjectId(1, 1), 300, 8)).isEqualTo("error 2/37");
    assertThat(rig.state(new ObjectId(1, 1))).isEqualTo("20.0 0000 0");
    assertThat(rig.written()).isEmpty();
    rig.command(new ObjectId(1, 1), 21, 8);
    assertThat(rig.state(new ObjectId(1, 1))).isEqualTo("21.0 0000 0");
  }

  @Test
  void aValueObjectWritesThroughIfItsRowAllows() {
    rig.start(
        BacnetServerRig.settings()
            .withTable(
                "point,address,type,access,scale\nahu/setpoint,AV1,float32,rw,0.5\nahu/setpoint,AV2,float32,r,"));
    assertThat(rig.read(new ObjectId(2, 1), 85)).isEqualTo("40.0");
    assertThat(rig.command(new ObjectId(2, 1), 45, 8)).isEqualTo(BacnetServerRig.DONE);
    assertThat(rig.command(new ObjectId(2, 2), 25, 8)).isEqualTo("error 2/40");
    assertThat(rig.written()).containsExactly("ahu/setpoint=22.5");
    assertThat(rig.points.priorities("ahu/setpoint")).isEmpty();
  }

  @Test
  void aPointThatCannotBeReadShowsWhatItLastTook() {
    assertThat(rig.start().state(BacnetServerRig.RESET)).isEqualTo("0 0100 7");
    rig.write(BacnetServerRig.RESET, 85, new Datum.Enumerated(1), 0);
    assertThat(rig.state(BacnetServerRig.RESET)).isEqualTo("1 0000 0");
    rig.set("ahu/online", Value.of(false));
    assertThat(rig.state(BacnetServerRig.RESET)).isEqualTo("1 0100 12");
  }

  @Test
  void writesSeveralInOrderUpToTheFirstFailure() {
    String setpoint = " 0C 00 40 03 EA 1E 09 55 2E 44 41 B4 00 00 2F 39 08 1F";
    String fan = " 0C 01 00 03 EB 1E 09 55 2E 91 01 2F 1F";
    String temp = " 0C 00 00 03 E9 1E 09 55 2E 44 41 B4 00 00 2F 1F";
    assertThat(rig.start().ask("00 05 04 10" + fan + setpoint + " 0C")).containsExactly("60 04 05");
    assertThat(rig.written()).isEmpty();
    assertThat(rig.ask("00 05 04 10" + fan + setpoint)).containsExactly("20 04 10");
    assertThat(rig.written()).hasSize(2);
    assertThat(rig.ask("00 05 04 10" + fan + temp + setpoint))
        .containsExactly("50 04 10 0E 91 02 91 28 0F 1E 0C 00 00 03 E9 19 55 1F");
    assertThat(rig.written()).containsExactly("ahu/fan=true", "ahu/setpoint=22.5", "ahu/fan=true");
  }

  @Test
  void aReadOnlyServerRefusesEveryWrite() {
    assertThat(rig.start("read.only=true").command(BacnetServerRig.SETPOINT, 22, 8))
        .isEqualTo("error 2/40");
    assertThat(rig.outOfService(BacnetServerRig.TEMP, true)).isEqualTo("error 2/40");
  }

  @Test
  void anInputOutOfServiceShowsWhatItIsTold() {
    assertThat(rig.start().write(BacnetServerRig.TEMP, 103, new Datum.Enumerated(2), 0))
        .isEqualTo("error 2/40");
    rig.outOfService(BacnetServerRig.TEMP, true);
    rig.set("ahu/temp", Value.of(5.0));
    assertThat(rig.state(BacnetServerRig.TEMP)).isEqualTo("21.5 0001 0");
    rig.command(BacnetServerRig.TEMP, 99, 0);
    rig.write(BacnetServerRig.TEMP, 103, new Datum.Enumerated(2), 0);
    rig.swap();
    rig.apdus();
    assertThat(rig.state(BacnetServerRig.TEMP)).isEqualTo("99.0 0101 2");
    rig.outOfService(BacnetServerRig.TEMP, false);
    assertThat(rig.state(BacnetServerRig.TEMP)).isEqualTo("5.0 0000 0");
    assertThat(rig.written()).isEmpty();
  }

  @Test
  void anOutputHoldsItsCommandsUntilItIsBackAndThenSendsTheWinnerFirst() {
    rig.start().outOfService(BacnetServerRig.SETPOINT, true);
    rig.command(BacnetServerRig.SETPOINT, 12, 12);
    rig.command(BacnetServerRig.SETPOINT, 25, 5);
    assertThat(rig.command(BacnetServerRig.SETPOINT, 31, 1)).isEqualTo("error 2/37");
    rig.swap();
    rig.apdus();
    assertThat(rig.state(BacnetServerRig.SETPOINT)).isEqualTo("25.0 0001 0");
    assertThat(rig.written()).isEmpty();
    assertThat(rig.outOfService(BacnetServerRig.SETPOINT, false)).isEqualTo(BacnetServerRig.DONE);
    assertThat(rig.written()).containsExactly("ahu/setpoint=25.0", "ahu/setpoint=12.0");
  }

  @Test
  void aHeldReleaseOfTheWinnerComesLast() {
    rig.start().command(BacnetServerRig.SETPOINT, 25, 5);
    rig.outOfService(BacnetServerRig.SETPOINT, true);
    rig.write(BacnetServerRig.SETPOINT, 85, Datum.NULL, 5);
    rig.command(BacnetServerRig.SETPOINT, 12, 12);
    rig.outOfService(BacnetServerRig.SETPOINT, false);
    assertThat(rig.written())
        .containsExactly("ahu/setpoint=25.0", "ahu/setpoint=12.0", "ahu/setpoint=null");
  }

  @Test
  void anOutputStaysOutOfServiceIfTheFieldDoesNotTakeItsCommand() {
    rig.start().outOfService(BacnetServerRig.SETPOINT, true);
    rig.command(BacnetServerRig.SETPOINT, 25, 5);
    rig.points.answerWrites(new WriteResult(WriteResult.Outcome.NOT_SENT, "offline"));
    assertThat(rig.outOfService(BacnetServerRig.SETPOINT, false)).isEqualTo("error 0/25");
    assertThat(rig.read(BacnetServerRig.SETPOINT, 81)).isEqualTo("true");
  }

  @Test
  void aRestartForgetsHeldCommandsAndWritesNothing() {
    rig.start().outOfService(BacnetServerRig.SETPOINT, true);
    rig.command(BacnetServerRig.SETPOINT, 25, 5);
    assertThat(rig.restartGateway().state(BacnetServerRig.SETPOINT)).isEqualTo("20.0 0000 0");
    assertThat(rig.written()).isEmpty();
  }

  @Test
  void aServerThatStopsStillAnswersTheWriteThatIsUnderWay() {
    rig.start().points.answerWrites(null);
    rig.ask(COMMAND);
    rig.clock.after(
        Duration.ofSeconds(1), () -> rig.points.writes().get(0).end(WriteResult.CONFIRMED));
    assertThat(rig.stop().apdus()).containsExactly("20 03 0F");
  }

  @Test
  void aServerThatStopsTakesBackAWriteThatCannotBeSentInTime() {
    rig.start("write.timeout=1min").points.answerWrites(null);
    rig.ask(COMMAND);
    assertThat(rig.stop().apdus()).containsExactly("50 03 0F 91 00 91 19");
  }

  @Test
  void aWriteThatWaitedTooLongForTheServerIsDropped() {
    rig.start().stop().points.delete("ahu");
    rig.begin(BacnetServerRig.settings());
    rig.feed(false, "01 04" + COMMAND);
    rig.clock.advanceMillis(4000);
    rig.withUnit("ahu").clock.advanceMillis(100);
    assertThat(rig.figure("dropped")).isEqualTo(1);
    assertThat(rig.written()).isEmpty();
  }
}
