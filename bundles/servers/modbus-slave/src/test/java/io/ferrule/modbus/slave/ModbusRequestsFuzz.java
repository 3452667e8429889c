package io.ferrule.modbus.slave;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.point.Value;
import io.ferrule.api.point.WriteResult;
import io.ferrule.modbus.Direction;
import io.ferrule.modbus.Frame;
import io.ferrule.modbus.Framing;
import io.ferrule.testkit.FakeChannel;
import io.ferrule.testkit.FakePoints;
import io.ferrule.testkit.FakePorts;
import io.ferrule.testkit.FrameScript;
import io.ferrule.testkit.FuzzTarget;
import io.ferrule.testkit.TestSettings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** The slave in each framing: its replies are valid, and the read-only point is never written. */
class ModbusRequestsFuzz implements FuzzTarget {
  private final List<ModbusSlavePlan> plans =
      Stream.of(Framing.values()).map(ModbusRequestsFuzz::plan).toList();

  private static ModbusSlavePlan plan(Framing framing) {
    return new TestSettings("s", "port=line", "framing=" + framing.name().toLowerCase(Locale.ROOT))
        .withTable(ModbusSlaveRig.TABLE)
        .planWith(new ModbusSlaveComponent(new FakePorts(), new FakePoints()));
  }

  @Override
  public List<byte[]> seeds() {
    List<byte[]> seeds = new ArrayList<>();
    for (int framing = 0; framing < plans.size(); framing++) {
      seeds.add(FrameScript.seed(framing, "01 03 0000 0005", "01 01 0000 0001", "01 05 0000 FF00"));
      seeds.add(FrameScript.seed(framing, "01 10 0002 0002 04 3FC00000", "01 0F 0000 0001 01 01"));
      seeds.add(FrameScript.seed(framing, "01 17 0000 0002 0001 0001 02 0007", "00 06 0001 0002"));
      seeds.add(
          FrameScript.seed(framing, "01 16 0000 00F0 0001", "01 08 000B 0000", "01 2B0E0100"));
      seeds.add(FrameScript.seed(framing, "02 03 0000 0001", "02 03 02 1234", "01 04 0000 0001"));
    }
    return seeds;
  }

  @Override
  public void take(byte[] input) {
    int variant = FrameScript.variant(input, plans.size());
    Framing framing = Framing.values()[variant];
    FakePorts ports = new FakePorts();
    FakePoints points = new FakePoints().answerWrites(WriteResult.CONFIRMED);
    Stream.of("d/a", "d/b", "d/f", "d/ro").forEach(point -> points.set(point, Value.of(7)));
    points.set("d/c", Value.of(true));
    new ModbusSlaveComponent(ports, points).run(Map.of("s", plans.get(variant)));
    FakeChannel line = framing == Framing.TCP ? ports.accept("line") : ports.serial("line");
    List<byte[]> replies = new ArrayList<>();
    line.onSend(replies::add);

    new FrameScript(input, body -> frame(framing, body)).play(ports, line);

    framing.describe(input, Direction.REQUEST);
    for (byte[] reply : replies) {
      assertThat(framing.describe(reply, Direction.REPLY)).isNotEmpty();
    }
    points.writes().stream()
        .flatMap(write -> write.values().stream())
        .forEach(write -> assertThat(write.point()).isNotEqualTo("d/ro"));
  }

  private static byte[] frame(Framing framing, byte[] body) {
    byte[] pdu = Arrays.copyOfRange(body, 1, Math.max(2, body.length));
    byte[] frame = framing.encode(new Frame(1, body[0] & 0xFF, pdu));
    framing.describe(frame, Direction.REQUEST);
    return frame;
  }
}
