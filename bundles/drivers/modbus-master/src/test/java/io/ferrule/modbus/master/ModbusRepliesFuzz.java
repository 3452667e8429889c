package io.ferrule.modbus.master;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.point.Value;
import io.ferrule.api.point.Write;
import io.ferrule.modbus.Direction;
import io.ferrule.modbus.Frame;
import io.ferrule.modbus.Framing;
import io.ferrule.modbus.master.link.ModbusPortStatesComponent;
import io.ferrule.testkit.FakeChannel;
import io.ferrule.testkit.FakeDatabase;
import io.ferrule.testkit.FakePorts;
import io.ferrule.testkit.FrameScript;
import io.ferrule.testkit.FuzzTarget;
import io.ferrule.testkit.Hex;
import io.ferrule.testkit.TestSettings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** The master in each framing: whatever comes back, a write goes out at most once. */
class ModbusRepliesFuzz implements FuzzTarget {
  private static final String TABLE =
      """
      name,address,type,bit,access
      run,coil:0,bool,,r
      power,holding:0,float32,,r
      limit,holding:2,int16,,rw
      flag,holding:3,bool,2,rw
      """;

  @Override
  public List<byte[]> seeds() {
    String[] replies = {
      "01 01 01 01", "01 03 08 3FC00000 0001 0004", "01 06 0002 0009", "01 96 01", "01 83 02"
    };
    return IntStream.range(0, 3).mapToObj(framing -> FrameScript.seed(framing, replies)).toList();
  }

  @Override
  public void take(byte[] input) {
    Framing framing = Framing.values()[FrameScript.variant(input, 3)];
    FakePorts ports = new FakePorts();
    FakeDatabase database = new FakeDatabase(ports);
    ModbusMasterComponent driver =
        new ModbusMasterComponent(ports, database.bus(), database, new ModbusPortStatesComponent());
    FakeChannel line = framing == Framing.TCP ? ports.outgoing("line") : ports.serial("line");
    String key = "framing=" + framing.name().toLowerCase(Locale.ROOT);
    List<String> sent = new ArrayList<>();

    new FrameScript(input, body -> frame(framing, body, line, sent))
        .answer(
            ports,
            line,
            driver,
            driver.plan(new TestSettings("d", "port=line", key).withTable(TABLE)),
            () -> {
              database.write("d", Duration.ofSeconds(9), new Write("limit", Value.of(9)));
              database.write("d", Duration.ofSeconds(9), new Write("flag", Value.of(true)));
            });

    sent.addAll(line.sent());
    long writes =
        sent.stream()
            .map(hex -> Hex.of(framing.decode(Hex.bytes(hex)).pdu()))
            .filter(pdu -> pdu.startsWith("06 00 02"))
            .count();
    assertThat(writes).isLessThan(2);
  }

  private static byte[] frame(Framing framing, byte[] body, FakeChannel line, List<String> sent) {
    sent.addAll(line.sent());
    int number =
        sent.isEmpty() ? 0 : framing.decode(Hex.bytes(sent.get(sent.size() - 1))).transaction();
    byte[] pdu = Arrays.copyOfRange(body, 1, Math.max(2, body.length));
    byte[] frame = framing.encode(new Frame(number, body[0] & 0xFF, pdu));
    framing.describe(frame, Direction.REPLY);
    return frame;
  }
}
