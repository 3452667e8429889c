package io.ferrule.bacnet.ptp;

import io.ferrule.api.point.Value;
import io.ferrule.api.point.Write;
import io.ferrule.bacnet.encoding.Encoder;
import io.ferrule.bacnet.encoding.Octets;
import io.ferrule.bacnet.link.Crc;
import io.ferrule.bacnet.link.PtpLink;
import io.ferrule.testkit.FakeChannel;
import io.ferrule.testkit.FakeDatabase;
import io.ferrule.testkit.FakePorts;
import io.ferrule.testkit.FrameScript;
import io.ferrule.testkit.FuzzTarget;
import io.ferrule.testkit.TestSettings;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/** The driver, from the link up. A body is a frame's type and its data. */
class PtpFuzz implements FuzzTarget {
  private static final String TABLE =
      """
      name,address,type,access
      set,AO1,float32,rw
      run,BI1,bool,r
      """;

  @Override
  public List<byte[]> seeds() {
    String objects =
        "0C00400001 1E 2955 4E4441A000004F 296F 4E8204004F 1F"
            + " 0C00C00001 1E 2955 4E91014F 296F 5E 9102 9120 5F 1F";
    String identity = "02 0100 1000 C402000007 2201E0 9103 2203E7";
    return List.of(
        FrameScript.seed(0, "0C", "01", "06", "07", identity, "06", "03 0100 20010F", "07"),
        FrameScript.seed(1, "0C", "01", "06", "02 0100 20010F", "07", "03 0100 30020E" + objects),
        FrameScript.seed(1, "0C", "01", "06", "02 0100 50010F 9102 9128", "07", "03 0100 600209"),
        FrameScript.seed(1, "0C", "01", "02 0180 00", "03 0104 0005010C 0C023FFFFF 194C", "0E00"));
  }

  @Override
  public void take(byte[] input) {
    FakePorts ports = new FakePorts();
    FakeDatabase database = new FakeDatabase(ports);
    BacnetPtpComponent driver = new BacnetPtpComponent(ports, database.bus(), database);
    FakeChannel line = ports.serial("line");
    String address = FrameScript.variant(input, 2) == 0 ? "address=who-is" : "address=direct";
    driver.run(
        Map.of("d", driver.plan(new TestSettings("d", "port=line", address).withTable(TABLE))));
    database.write("d", Duration.ofSeconds(9), new Write("set", Value.of(9.0)));

    new FrameScript(input, PtpFuzz::frame).play(ports, line);

    ports.advanceMillis(4000);
    driver.status("d");
    PtpLink.words(input);
  }

  private static byte[] frame(byte[] body) {
    Octets data = Octets.of(body).slice(1, body.length);
    Octets header = new Encoder().octet(body[0]).word(data.length()).done();
    Encoder plain = new Encoder().octets(header).octet(Crc.header(header));
    if (data.length() > 0) {
      plain.octets(data).octet(Crc.data(data)).octet(Crc.data(data) >> 8);
    }
    Encoder wire = new Encoder().word(0x55FF);
    for (byte each : plain.done().toArray()) {
      if (each == 0x10 || each == 0x11 || each == 0x13) {
        wire.octet(0x10).octet(each | 0x80);
      } else {
        wire.octet(each);
      }
    }
    byte[] frame = wire.done().toArray();
    PtpLink.words(frame);
    return frame;
  }
}
