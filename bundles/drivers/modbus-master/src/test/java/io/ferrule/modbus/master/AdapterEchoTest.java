package io.ferrule.modbus.master;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.point.Value;
import io.ferrule.api.point.Write;
import io.ferrule.api.point.WriteResult;
import io.ferrule.api.point.WriteResult.Outcome;
import io.ferrule.testkit.Hex;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** An adapter that may return what is sent, on a port that is not set to expect that. */
class AdapterEchoTest {
  private static final String ROWS =
      "a,holding:1,int16,rw\nbit,holding:5,bool,rw,,4\ncoil,coil:9,bool,w";
  private static final String READ = "01 03 00 01 00 01 D5 CA";
  private static final String WRITE = "01 06 00 01 00 07 99 C8";

  private final ModbusMasterRig rig = new ModbusMasterRig();

  @ParameterizedTest
  @CsvSource({
    "rtu, a, 0300010001, 0600010001",
    "ascii, a, 0300010001, 0600010001",
    "rtu, bit, 0300050001, 160005FFEF0010",
    "rtu, coil, 0100090001, 050009FF00"
  })
  void aWriteBeforeAnyReadIsNotConfirmedByItsEcho(
      String framing, String point, String read, String write) {
    rig.replyHandler = (request, reply) -> rig.line.feed(request);

    assertThat(rig.add(1, ROWS, "framing=" + framing).write(point, 1).outcome())
        .isEqualTo(Outcome.UNKNOWN);
    rig.ports.advanceMillis(30_000);
    assertThat(rig.slave.asked).containsExactly(read, write);
  }

  @Test
  void behindTheEchoTheDevicesOwnAnswerDecidesAFirstWrite() {
    rig.echo();
    rig.slave.instead = request -> request.startsWith("06") ? "8603" : null;

    assertThat(rig.add(1, ROWS).write("a", 7).outcome()).isEqualTo(Outcome.REJECTED);
    rig.slave.instead = request -> null;
    assertThat(rig.write("a", 7)).isEqualTo(WriteResult.CONFIRMED);
    assertThat(rig.line.sent()).containsExactly(READ, WRITE, WRITE);
  }

  @ParameterizedTest
  @ValueSource(strings = {"0302002A", "8302", ""})
  void withoutAnEchoOnlyTheFirstWriteHasAReadAheadWhateverThatBrings(String reply) {
    rig.slave.instead = request -> request.startsWith("03") ? reply : null;

    assertThat(rig.add(1, ROWS).write("a", 7)).isEqualTo(WriteResult.CONFIRMED);
    rig.swapDriver();
    assertThat(rig.write("a", 7)).isEqualTo(WriteResult.CONFIRMED);
    assertThat(rig.line.sent()).containsExactly(READ, WRITE, WRITE);
    assertThat(rig.history("a")).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"00", "FF 03 00 01 00 01 D5 CA"})
  void aLineWithAStrayByteOrADamagedEchoBeforeEachReplyConfirmsWrites(String noise) {
    rig.replyHandler = (request, reply) -> rig.deliver(5, Hex.bytes(noise + Hex.of(reply)));

    assertThat(rig.add(1, ROWS).write("a", 7)).isEqualTo(WriteResult.CONFIRMED);
    assertThat(rig.line.sent()).containsExactly(READ, WRITE);
  }

  @ParameterizedTest
  @ValueSource(strings = {"01 03 00 01 00 01 D5 00", "01 03 00"})
  void ifTheEchoOfTheReadAheadIsDamagedOneCopyOfTheWriteConfirmsNothing(String damaged) {
    rig.replyHandler =
        (request, reply) -> rig.deliver(0, request[1] == 3 ? Hex.bytes(damaged) : request);

    WriteResult result = rig.add(1, ROWS).write("a", 7);

    assertThat(result.outcome()).isEqualTo(Outcome.UNKNOWN);
    assertThat(result.reason()).contains("may be the adapter's echo");
    assertThat(rig.line.sent()).containsExactly(READ, WRITE);
  }

  @Test
  void aWriteWhoseTimeRunsOutBehindTheReadIsNotSent() {
    rig.add(1, ROWS).slave.delayMillis = 800;
    long id = rig.database.write("m1", Duration.ofMillis(500), new Write("a", Value.of(7)));
    rig.ports.advanceMillis(30_000);

    assertThat(rig.database.writeResult(id).orElseThrow().outcome()).isEqualTo(Outcome.NOT_SENT);
    assertThat(rig.line.sent()).containsExactly(READ);
  }

  @Test
  void aDeviceThatIgnoresTheReadForLongerThanAWriteMayWaitCostsOnlyOneWrite() {
    rig.add(1, ROWS, "timeout=3s").slave.instead = request -> request.startsWith("03") ? "" : null;
    for (Outcome expected : List.of(Outcome.NOT_SENT, Outcome.CONFIRMED, Outcome.CONFIRMED)) {
      long id = rig.database.write("m1", Duration.ofMillis(2500), new Write("a", Value.of(7)));
      rig.ports.advanceMillis(30_000);
      assertThat(rig.database.writeResult(id).orElseThrow().outcome()).isEqualTo(expected);
    }
    assertThat(rig.line.sent()).containsExactly(READ, WRITE, WRITE);
  }

  @Test
  void whatIsKnownOfADeviceServerOutlastsItsConnection() {
    assertThat(rig.onTcp().add(1, ROWS, "framing=rtu").read("a")).isEqualTo("1001");

    assertThat(rig.onTcp().write("a", 7)).isEqualTo(WriteResult.CONFIRMED);
    assertThat(rig.line.sent()).containsExactly(WRITE);
  }

  @Test
  void anAdapterThatIsPluggedInAgainIsTestedAgain() {
    assertThat(rig.add(1, ROWS).read("a")).isEqualTo("1001");
    rig.replug(ports -> ports.serial("field"));

    assertThatAnEchoAloneConfirmsNothing();
    assertThat(rig.line.sent()).first().isEqualTo(READ);
  }

  @Test
  void onceThePortRemovesTheEchoTheFirstWriteIsConfirmed() {
    learnOfTheEcho();
    rig.replug(ports -> ports.serial("field")).replyHandler = rig::replyNormally;

    assertThat(rig.write("a", 7)).isEqualTo(WriteResult.CONFIRMED);
  }

  @Test
  void modbusTcpHasNoReadAhead() {
    assertThat(rig.onTcp().add(1, ROWS).write("a", 7)).isEqualTo(WriteResult.CONFIRMED);
    assertThat(rig.slave.asked).containsExactly("0600010007");
  }

  @Test
  void aReadAheadThatTakesAnEarlierDriversLateReplyLeavesNoneForAPoint() {
    rig.add(1, ROWS + "\nb,holding:9,int16", "retries=0").slave.delayMillis = 3500;
    rig.read("b");
    rig.swapDriver();
    rig.ports.advanceMillis(2000);
    rig.slave.delayMillis = 2000;
    rig.write("a", 7);
    rig.slave.delayMillis = 900;

    assertThat(rig.read("b")).isEqualTo("1009");
  }

  @Test
  void oneDamagedEchoDoesNotLetTheNextConfirmAWrite() {
    learnOfTheEcho();
    rig.once(reply -> rig.deliver(5, Hex.bytes("01 03 00 01 00 01 D5 00" + Hex.of(reply))));
    assertThat(rig.read("a")).isEqualTo("1001");

    assertThatAnEchoAloneConfirmsNothing();
  }

  /** A read of address 512 begins 01 03 02, as its reply does. */
  @Test
  void aDamagedEchoDoesNotEndTheWaitAndLeaveTheReplyToTheNextRead() {
    rig.echo();
    rig.add(1, ROWS + "\nfar,holding:512,int16", "retries=0").read("a");
    rig.slave.delayMillis = 200;
    rig.once(
        reply -> {
          rig.line.feed("01 03 02 00 00 01 85 FF");
          rig.deliver(200, reply);
        });

    assertThat(rig.read("far") + " " + rig.read("a")).isEqualTo("1512 1001");
  }

  @Test
  void theNextVersionOfTheDriverKnowsOfTheEcho() {
    learnOfTheEcho();
    rig.swapDriver();

    assertThatAnEchoAloneConfirmsNothing();
  }

  /** The request is 04 03 02 B0 00 01 84 00, and its first seven bytes are a valid reply. */
  @Test
  void anEchoThatBeginsWithAValidReplyIsNoValue() {
    rig.slaves.put(4, rig.slave);
    rig.echo();

    assertThat(rig.add(4, "p,holding:688,uint16").readFrom(4, "p")).isEqualTo("1688");
  }

  @Test
  void norIsItWhileItsLastByteIsStillOnTheWire() {
    rig.slaves.put(4, rig.slave);
    rig.replyHandler =
        (request, reply) -> {
          rig.line.feed("04 03 02 B0 00 01 84");
          rig.deliver(0, Hex.bytes("00"));
          rig.replyNormally(request, reply);
        };

    assertThat(rig.add(4, "p,holding:688,uint16").readFrom(4, "p")).isEqualTo("1688");
  }

  @Test
  void withoutAnEchoThatSameReplyIsAValue() {
    rig.slaves.put(4, rig.slave);
    rig.slave.registers.put(688, 0xB000);

    assertThat(rig.add(4, "p,holding:688,uint16", "retries=0").readFrom(4, "p")).isEqualTo("45056");
  }

  private void learnOfTheEcho() {
    rig.echo();
    assertThat(rig.add(1, ROWS).read("a")).isEqualTo("1001");
  }

  private void assertThatAnEchoAloneConfirmsNothing() {
    rig.replyHandler = (request, reply) -> rig.line.feed(request);
    assertThat(rig.write("a", 8).outcome()).isEqualTo(Outcome.UNKNOWN);
  }
}
