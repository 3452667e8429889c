package io.ferrule.modbus.slave;

import static io.ferrule.api.point.WriteResult.CONFIRMED;
import static io.ferrule.modbus.slave.session.ModbusSerialSessionTest.READ;
import static io.ferrule.modbus.slave.session.ModbusSerialSessionTest.REPLY;
import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.testkit.FakeChannel;
import io.ferrule.testkit.Hex;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;

class ModbusSlaveRandomInputTest {
  private static final List<String> FUNCTIONS =
      List.of("01", "02", "03", "04", "05", "06", "08", "0F", "10", "16", "17", "2B");

  @Property(seed = "21")
  void noiseWritesNothingAndTheNextRequestIsAnswered(
      @ForAll @Size(max = 6) List<@Size(max = 300) byte[]> bursts,
      @ForAll @IntRange(max = 150) int millisApart) {
    ModbusSlaveRig rig = new ModbusSlaveRig().serve(ModbusSlaveRig.TABLE);
    FakeChannel line = rig.ports.serial("line");
    for (byte[] burst : bursts) {
      line.feed(burst);
      rig.ports.advanceMillis(millisApart);
    }
    rig.ports.advanceMillis(100);
    assertThat(rig.exchange(line, READ)).containsExactly(REPLY);
    assertThat(rig.written()).isEmpty();
  }

  @Property(seed = "22")
  void onABusyLineCutIntoAnyPiecesJustOurRequestsAreAnswered(@ForAll long seed) {
    Random random = new Random(seed);
    ModbusSlaveRig rig = new ModbusSlaveRig().serve(ModbusSlaveRig.TABLE);
    FakeChannel line = rig.ports.serial("line");
    for (int round = 0; round < 8; round++) {
      int unit = 2 + random.nextInt(3);
      int count = 1 + random.nextInt(40);
      byte[] data = new byte[2 * count];
      random.nextBytes(data);
      int address = random.nextInt(60_000);
      boolean write = random.nextBoolean();
      String head = "%02X %s %04X %04X".formatted(unit, write ? "10" : "03", address, count);
      String counted = " %02X %s".formatted(data.length, Hex.of(data));
      inPieces(rig, line, random, ModbusSlaveRig.rtu(write ? head + counted : head));
      if (random.nextBoolean()) {
        inPieces(
            rig,
            line,
            random,
            ModbusSlaveRig.rtu(write ? head : "%02X 03".formatted(unit) + counted));
      }
      inPieces(rig, line, random, READ);
      rig.ports.advanceMillis(5);
      assertThat(line.sent()).containsExactly(REPLY);
    }
    assertThat(rig.written()).isEmpty();
  }

  @Property(seed = "23", tries = 1000)
  void anyPduGetsOneAnswerAndARefusedOneWritesNothing(
      @ForAll @IntRange(max = 11) int function,
      @ForAll @Size(max = 6) List<@IntRange(max = 6) Integer> words) {
    ModbusSlaveRig rig = new ModbusSlaveRig().serve(ModbusSlaveRig.TABLE);
    rig.points.answerWrites(CONFIRMED);
    StringBuilder pdu = new StringBuilder(FUNCTIONS.get(function));
    words.forEach(word -> pdu.append("%04X".formatted(word)));
    byte[] reply = Hex.bytes(rig.ask(pdu.toString()));
    assertThat("%02X".formatted(reply[0] & 0x7F)).isEqualTo(FUNCTIONS.get(function));
    assertThat(rig.written().size()).isLessThanOrEqualTo(reply[0] < 0 ? 0 : 1);
  }

  private static void inPieces(ModbusSlaveRig rig, FakeChannel line, Random random, String frame) {
    byte[] bytes = Hex.bytes(frame);
    for (int at = 0; at < bytes.length; ) {
      int end = Math.min(bytes.length, at + 1 + random.nextInt(32));
      rig.ports.advanceMillis(random.nextInt(20));
      line.feed(Arrays.copyOfRange(bytes, at, end));
      at = end;
    }
  }
}
