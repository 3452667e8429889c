package io.ferrule.ppi;

import io.ferrule.api.point.Value;
import io.ferrule.api.point.Write;
import io.ferrule.s7.Bytes;
import io.ferrule.s7.Frame;
import io.ferrule.s7.Words;
import io.ferrule.testkit.FakeChannel;
import io.ferrule.testkit.FakeDatabase;
import io.ferrule.testkit.FakePorts;
import io.ferrule.testkit.FrameScript;
import io.ferrule.testkit.FuzzTarget;
import io.ferrule.testkit.Hex;
import io.ferrule.testkit.TestSettings;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;

/** The driver. A body is a control byte and a PDU, which is given the request's reference. */
class PpiRepliesFuzz implements FuzzTarget {
  private static final String TABLE =
      """
      name,address,type,access
      level,VW100,int16,rw
      pump,Q0.1,bool,r
      delay,T37,int16,r
      count,HC0,int32,r
      """;
  private static final String ACK = "00";

  private byte[] request = new byte[13];

  @Override
  public List<byte[]> seeds() {
    String setup = "08 3203 0000 0000 0008 0000 0000 F000 0001 0001 00F0";
    String read =
        "08 3203 0000 0000 0002 001F 0000 0404 FF04 0010 1234 FF04 0008 02 00"
            + " FF09 0005 0200000007 00 FF09 0005 0000000009";
    String written = "08 3203 0000 0000 0002 0001 0000 0501 FF";
    String refused = "08 3202 0000 0000 0000 0000 8500";
    return List.of(
        FrameScript.seed(0, ACK, setup, ACK, read, ACK, written, ACK, read),
        FrameScript.seed(0, "02", read, ACK, setup, ACK, ACK, refused));
  }

  @Override
  public void take(byte[] input) {
    FakePorts ports = new FakePorts();
    FakeDatabase database = new FakeDatabase(ports);
    PpiComponent driver = new PpiComponent(ports, database.bus(), database);
    FakeChannel line = ports.serial("line");

    new FrameScript(input, body -> frame(body, line))
        .answer(
            ports,
            line,
            driver,
            driver.plan(new TestSettings("d", "port=line").withTable(TABLE)),
            () -> database.write("d", Duration.ofSeconds(9), new Write("level", Value.of(9))));
    Words.describe(input);
  }

  private byte[] frame(byte[] body, FakeChannel line) {
    line.sent().stream()
        .filter(hex -> hex.startsWith("68"))
        .forEach(hex -> request = Hex.bytes(hex));
    byte[] pdu = Arrays.copyOfRange(body, 1, body.length);
    if (pdu.length >= 6) {
      pdu[4] ^= request[11];
      pdu[5] ^= request[12];
    }
    byte[] frame = new Frame.Telegram(0, 2, body[0] & 0xFF, Bytes.of(pdu)).encode();
    Words.describe(frame);
    return frame;
  }
}
