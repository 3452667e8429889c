package io.ferrule.ppi.slave;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.point.Value;
import io.ferrule.api.point.WriteResult;
import io.ferrule.s7.Bytes;
import io.ferrule.s7.Frame;
import io.ferrule.s7.Words;
import io.ferrule.testkit.FakeChannel;
import io.ferrule.testkit.FakePoints;
import io.ferrule.testkit.FakePorts;
import io.ferrule.testkit.FrameScript;
import io.ferrule.testkit.FuzzTarget;
import io.ferrule.testkit.TestSettings;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** The station: the read-only point is never written. A body is a control byte and a PDU. */
class PpiRequestsFuzz implements FuzzTarget {
  private static final String TABLE =
      """
      point,address,type,access
      d/f,VD0,float32,rw
      d/ro,VW4,int16,r
      d/c,Q0.1,bool,rw
      """;

  private final PpiSlavePlan plan =
      new TestSettings("s", "port=line")
          .withTable(TABLE)
          .planWith(new PpiSlaveComponent(new FakePorts(), new FakePoints()));

  @Override
  public List<byte[]> seeds() {
    return List.of(
        FrameScript.seed(0, "6C 3201 0000 0001 0008 0000 F000 0001 0001 00F0", "5C"),
        FrameScript.seed(0, "6C 3201 0000 0002 000E 0000 0401 120A1002 0006 0001 84000000", "5C"),
        FrameScript.seed(
            0,
            "6C 3201 0000 0003 001A 000D 0502 120A1002 0004 0001 84000000"
                + " 120A1001 0001 0000 82000001 0004 0020 3FC00000 0003 0001 01",
            "5C",
            "7C",
            "49"));
  }

  @Override
  public void take(byte[] input) {
    FakePorts ports = new FakePorts();
    FakePoints points = new FakePoints().answerWrites(WriteResult.CONFIRMED);
    points.set("d/f", Value.of(1.5)).set("d/ro", Value.of(9)).set("d/c", Value.of(true));
    new PpiSlaveComponent(ports, points).run(Map.of("s", plan));
    FakeChannel line = ports.serial("line");
    line.onSend(answer -> assertThat(Words.describe(answer)).isNotEmpty());

    new FrameScript(input, PpiRequestsFuzz::frame).play(ports, line);

    points.writes().stream()
        .flatMap(write -> write.values().stream())
        .forEach(write -> assertThat(write.point()).isNotEqualTo("d/ro"));
  }

  private static byte[] frame(byte[] body) {
    Bytes pdu = Bytes.of(Arrays.copyOfRange(body, 1, body.length));
    byte[] frame = new Frame.Telegram(2, 0, body[0] & 0xFF, pdu).encode();
    Words.describe(frame);
    return frame;
  }
}
