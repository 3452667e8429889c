package io.ferrule.modbus.master;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.config.Status;
import io.ferrule.api.point.WriteResult;
import io.ferrule.api.point.WriteResult.Outcome;
import io.ferrule.testkit.Hex;
import java.time.Duration;
import java.util.Arrays;
import java.util.function.UnaryOperator;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Devices that bend the protocol: each one works, or its status says what was seen. */
class OddDevicesTest {
  private static final String ROWS =
      "a,holding:1,int16,rw\nb,holding:5,int16,rw\nwide,holding:8,uint32,rw\nrun,coil:0,bool,rw";

  private final ModbusMasterRig rig = new ModbusMasterRig();

  /** Rewrites each reply, as hex without spaces. */
  private ModbusMasterRig replies(UnaryOperator<String> change) {
    rig.replyHandler =
        (request, reply) -> rig.deliver(5, Hex.bytes(change.apply(Hex.of(reply).replace(" ", ""))));
    return rig;
  }

  private Status status() {
    return rig.driver.status("m1");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "^....(.*)|0000$1|transaction id 0",
        "^(..)(..)(.*)|$2$1$3|the bytes of the transaction id swapped",
        "^(.{8})....(.*)|$10006$2|length 6 in its header, not 7",
        "^(.{8})0007(.*)|$10008$25F|length 8 in its header, not 7"
      })
  void aWrongHeaderIsNamedAndLenientCopes(String pattern, String replacement, String seen) {
    replies(reply -> reply.replaceAll(pattern, replacement)).onTcp();
    // These ids read differently when their bytes are swapped, and none of them is 0.
    int id;
    do {
      id = rig.portStates.of("field").nextTransaction();
    } while (id != 0x1234);
    assertThat(rig.add(1, ROWS).read("wide"))
        .isEqualTo("unit 1: the device answers with " + seen + "; set header = lenient");

    rig.add(1, ROWS, "header=lenient");
    assertThat(rig.read("a", "b", "wide")).isEqualTo("1001 1005 66061297");
    assertThat(rig.write("a", 7)).isEqualTo(WriteResult.CONFIRMED);
    assertThat(rig.write("wide", 9)).isEqualTo(WriteResult.CONFIRMED);
    assertThat(status().state()).isEqualTo(Status.State.OK);
  }

  /** The serial device answers in order, once after 1.3 s. */
  private void converterThatStampsTheNewestId() {
    byte[] newest = new byte[2];
    long[] busyUntil = {0};
    int[] requests = {0};
    rig.onTcp().replyHandler =
        (request, reply) -> {
          System.arraycopy(request, 0, newest, 0, 2);
          long now = rig.ports.now();
          long queued = requests[0] == 0 ? 0 : Math.max(0, busyUntil[0] - now);
          Duration wait = Duration.ofMillis(++requests[0] == 3 ? 1300 : 30).plusNanos(queued);
          busyUntil[0] = now + wait.toNanos();
          rig.ports.after(
              wait,
              () -> {
                System.arraycopy(newest, 0, reply, 0, 2);
                rig.line.feed(reply);
              });
        };
  }

  @ParameterizedTest
  @ValueSource(strings = {"retries=0", "retries=2"})
  void aLateReplyWithTheNewestIdIsSafeWithLenient(String retries) {
    converterThatStampsTheNewestId();
    rig.add(1, "a,holding:1,int16\nb,holding:5,int16", "interval=2s", "header=lenient", retries);
    rig.ports.advanceMillis(20_000);
    assertThat(rig.history("a")).containsExactly("1001");
    assertThat(rig.history("b")).containsExactly("1005");
    assertThat(status().state()).isEqualTo(Status.State.OK);
  }

  @ParameterizedTest
  @ValueSource(strings = {"retries=0", "retries=2"})
  void aLateReplyWithTheNewestIdIsNoValueWithStrictEither(String retries) {
    converterThatStampsTheNewestId();
    rig.add(1, "a,holding:1,int16\nb,holding:5,int16", "interval=2s", retries);
    rig.ports.advanceMillis(20_000);
    assertThat(rig.history("a")).containsExactly("1001");
    assertThat(rig.history("b")).containsExactly("1005");
  }

  @Test
  void oneLostReplyCostsAnOrdinaryTcpDeviceOneWait() {
    int[] requests = {0};
    rig.onTcp().replyHandler =
        (request, reply) -> {
          if (++requests[0] != 3) {
            rig.ports.after(Duration.ofMillis(10), () -> rig.line.feed(reply));
          }
        };
    rig.add(1, "a,holding:1,int16\nb,holding:5,int16", "interval=1s", "retries=1");
    rig.ports.advanceMillis(8500);
    int before = requests[0];
    rig.ports.advanceMillis(10_000);
    assertThat(requests[0] - before).isEqualTo(20);
    assertThat(status().state()).isEqualTo(Status.State.OK);
  }

  @ParameterizedTest
  @ValueSource(strings = {"retries=0", "retries=2"})
  void aReplyThatComesAfterLateIsShownAsTheSecondToOneId(String retries) {
    converterThatStampsTheNewestId();
    rig.add(1, "a,holding:1,int16\nb,holding:5,int16", "interval=2s", "late=0s", retries);
    rig.ports.advanceMillis(20_000);
    assertThat(status().state()).isEqualTo(Status.State.WARNING);
    assertThat(status().detail()).contains("one transaction id", "set header = lenient");
  }

  @ParameterizedTest
  @ValueSource(strings = {"framing=rtu", "framing=tcp"})
  void aConfirmationWithAnotherValueGivesBothValues(String framing) {
    rig.slave.instead = request -> request.equals("060001006A") ? "0600010064" : null;
    assertThat(rig.onTcp().add(1, ROWS, framing).write("a", 106))
        .isEqualTo(new WriteResult(Outcome.UNKNOWN, "unit 1: the device answered 100, not 106"));
    assertThat(rig.slave.writes()).containsExactly("060001006A");
    rig.read("a");
    assertThat(status().detail()).contains("the device answered 100, not 106");
    assertThat(rig.write("a", 90)).isEqualTo(WriteResult.CONFIRMED);
    assertThat(status().state()).isEqualTo(Status.State.OK);
  }

  @ParameterizedTest
  @CsvSource({
    "'', ignores function 6, set register.function = 16",
    "8601, refuses function 6, set register.function = 16"
  })
  void aDeviceWithoutFunction6GetsTheKeyNamed(String reply, String seen, String advice) {
    rig.slave.instead = request -> request.startsWith("06") ? reply : null;
    rig.add(1, ROWS).read("a");
    assertThat(rig.write("a", 7).reason()).endsWith(advice).doesNotContain("wiring");
    rig.read("b");
    assertThat(status().detail()).contains(seen, advice);
    assertThat(rig.add(1, ROWS, "register.function=16").write("a", 7))
        .isEqualTo(WriteResult.CONFIRMED);
  }

  @Test
  void aDeviceThatHasTakenFunction6IsNotSaidToIgnoreIt() {
    rig.onTcp().add(1, ROWS).write("a", 7);
    rig.slaves.clear();
    assertThat(rig.write("a", 8).reason())
        .contains("nothing came back")
        .doesNotContain("register.function", "framing", "baud", "wiring");
  }

  @Test
  void aTcpDeviceThatAnswersWithAnotherUnitWorks() {
    replies(reply -> reply.replaceAll("^(.{12})01", "$1F7")).onTcp();
    assertThat(rig.add(1, ROWS).read("a")).isEqualTo("1001");
    assertThat(rig.add(1, ROWS, "header=lenient").read("b")).isEqualTo("1005");
  }

  @Test
  void zeroBytesAroundAnRtuReplyAreSkipped() {
    assertThat(replies(reply -> "00" + reply + "00").add(1, ROWS).read("a", "b"))
        .isEqualTo("1001 1005");
  }

  @ParameterizedTest
  @ValueSource(strings = {"header=strict", "header=lenient", "framing=rtu"})
  void aHeartbeatBeforeAReplyIsSkipped(String key) {
    replies(reply -> "7777772E7573722E636E" + reply).onTcp();
    assertThat(rig.add(1, ROWS, key).read("a", "b")).isEqualTo("1001 1005");
  }

  @Test
  void anExceptionThatNobodyAskedForIsNotTheReply() {
    replies(reply -> "000100000003008603" + reply).onTcp();
    assertThat(rig.add(1, ROWS).read("a", "b")).isEqualTo("1001 1005");
  }

  @Test
  void aSwappedChecksumIsNamed() {
    assertThat(replies(reply -> reply.replaceAll("(..)(..)$", "$2$1")).add(1, ROWS).read("a"))
        .contains("swaps the two bytes of its checksum");
  }

  @Test
  void aByteCountOfTwoBytesIsShownAndNotBlamedOnTheBaudRate() {
    assertThat(replies(reply -> "0103000217812B9A").add(1, ROWS).read("a"))
        .contains("01 03 00 02 17 81 2B 9A has a good checksum")
        .doesNotContain("baud");
  }

  @ParameterizedTest
  @CsvSource({
    "030C433F0000204C49544849554D, '12 bytes of data, not 4; check that each row'",
    "03080000000100000002, set register.bits = 32",
    "03020001, '2 bytes of data, not 4; lower max.registers'"
  })
  void aReplyOfAnotherSizeIsNoValueAndIsExplained(String reply, String advice) {
    rig.slave.instead = request -> reply;
    assertThat(rig.add(1, ROWS).read("wide")).contains(advice);
    assertThat(rig.history("wide")).isEmpty();
  }

  @Test
  void aDeviceThatIgnoresUnit255GetsTheKeyNamed() {
    assertThat(rig.onTcp().add(255, ROWS).readFrom(255, "a"))
        .contains("try unit = 1")
        .doesNotContain("baud", "wiring");
  }

  @Test
  void function16ConfirmedWithTheWholeRequestIsNoEcho() {
    rig.slave.instead = request -> request.startsWith("10") ? request : null;
    assertThat(rig.onTcp().add(1, ROWS).write("wide", 9).reason()).endsWith("set header = lenient");
    assertThat(rig.add(1, ROWS, "header=lenient").write("wide", 10))
        .isEqualTo(WriteResult.CONFIRMED);
    assertThat(rig.read("a")).isEqualTo("1001");
    assertThat(status().state()).isEqualTo(Status.State.OK);
  }

  @Test
  void aReplyInAnotherFramingNamesThatFraming() {
    assertThat(replies(reply -> "018302C0F1").onTcp().add(1, ROWS).read("a"))
        .endsWith("answers in RTU framing; set framing = rtu");
  }

  @Test
  void aDeviceWithAFaultyPointIsNotOk() {
    rig.slave.missing.add(5);
    rig.add(1, ROWS, "interval=1s").ports.advanceMillis(2500);
    assertThat(status().state()).isEqualTo(Status.State.WARNING);
    assertThat(status().detail()).startsWith("1 point is at fault (b: ").contains("exception 02");
    rig.slave.missing.clear();
    rig.ports.advanceMillis(2000);
    assertThat(status().state()).isEqualTo(Status.State.OK);
  }

  @Test
  void aDeviceWhoseScanIsTooSlowIsNotOk() {
    rig.slave.delayMillis = 900;
    rig.add(1, ROWS, "interval=1s", "stale=2s").ports.advanceMillis(10_000);
    assertThat(status().state()).isEqualTo(Status.State.WARNING);
    assertThat(status().detail()).contains("points are stale");
    assertThat(status().figures()).containsEntry("points-stale", 2L);
  }

  @Test
  void pointsThatAreNotPolledDoNotCountAsStale() {
    rig.add(1, "a,holding:1,int16,r\nb,holding:5,int16,w,,,,1s").read("a");
    rig.ports.advanceMillis(100_000);
    assertThat(status().state()).isEqualTo(Status.State.OK);
  }

  @Property(seed = "1", tries = 300)
  void noiseOrACutReplyGivesNoWrongValueWithLenient(
      @ForAll @Size(min = 1, max = 12) byte[] noise, @ForAll boolean zeros, @ForAll boolean cut) {
    ModbusMasterRig own = new ModbusMasterRig().onTcp();
    own.once(
        reply ->
            own.deliver(
                5,
                cut
                    ? Arrays.copyOf(reply, Math.min(noise.length, reply.length - 1))
                    : Hex.bytes(Hex.of(zeros ? new byte[noise.length] : noise) + Hex.of(reply))));
    own.add(1, ROWS, "header=lenient", "interval=1s").ports.advanceMillis(10_000);
    assertThat(own.history("a")).containsExactly("1001");
    assertThat(own.history("b")).containsExactly("1005");
  }
}
