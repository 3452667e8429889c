package io.ferrule.cm4;

import io.ferrule.cm4.packet.Cm4PacketCodec;
import io.ferrule.testkit.FakeChannel;
import io.ferrule.testkit.FakeDatabase;
import io.ferrule.testkit.FakePorts;
import io.ferrule.testkit.FrameScript;
import io.ferrule.testkit.FuzzTarget;
import io.ferrule.testkit.TestSettings;
import java.io.ByteArrayOutputStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** The driver in both protocol versions. A body is a command and its data. */
class Cm4RepliesFuzz implements FuzzTarget {
  private static final String FLOATING =
      "45 236466DA 3D 3D2CE21900BB90 0000000000BD00 0000000000C403 00000000008B0A";
  private static final String POINT =
      "37 1F5613C0 434C32202020 01 00A5 1F55BF7D 1F5613C0 0123 0456 0210";
  private static final List<String> BODIES =
      List.of(
          FLOATING,
          POINT,
          "31 24A64731 5EC1 0209 0960 0015 FFFF 000C 00B9 00A5 00A4 00CD 1F21",
          "30 24A64731 0006 030C FFFF 1234 5678 00",
          "3D 24A6473A 03 24A646E20981 24A646CF0981 24A581170981",
          "20");
  private static final List<String> QUERIES =
      List.of("point1.latest", "cassette.days", "serial", "fault1.time");

  @Override
  public List<byte[]> seeds() {
    List<byte[]> seeds = new ArrayList<>();
    for (int variant = 0; variant < 2 * QUERIES.size(); variant++) {
      seeds.add(FrameScript.seed(variant, FLOATING, POINT, FLOATING));
      for (String body : BODIES) {
        seeds.add(FrameScript.seed(variant, body));
      }
    }
    return seeds;
  }

  @Override
  public void take(byte[] input) {
    int variant = FrameScript.variant(input, 2 * QUERIES.size());
    int version = 1 + variant % 2;
    FakePorts ports = new FakePorts();
    FakeDatabase database = new FakeDatabase(ports);
    Cm4Component driver = new Cm4Component(ports, database.bus(), database);
    FakeChannel line = ports.serial("line");
    TestSettings settings =
        new TestSettings("d", "port=line", "version=" + version, "interval=demand");

    new FrameScript(input, body -> packet(version, body))
        .answer(
            ports,
            line,
            driver,
            driver.plan(settings),
            () -> database.refresh("d", Duration.ofSeconds(9), QUERIES.get(variant / 2)));

    Cm4PacketCodec.describe(true, input);
    Cm4PacketCodec.describe(false, input);
  }

  private static byte[] packet(int version, byte[] body) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.writeBytes(version == 1 ? new byte[] {0x40, 0} : new byte[] {0x40, 0, 1});
    out.write(out.size() + body.length + 2);
    out.writeBytes(body);
    int sum = 0;
    for (byte each : out.toByteArray()) {
      sum += each;
    }
    out.write(-sum);
    Cm4PacketCodec.describe(false, out.toByteArray());
    return out.toByteArray();
  }
}
