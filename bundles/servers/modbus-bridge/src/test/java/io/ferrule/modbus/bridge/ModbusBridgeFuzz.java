package io.ferrule.modbus.bridge;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.modbus.Direction;
import io.ferrule.modbus.Frame;
import io.ferrule.modbus.Framing;
import io.ferrule.testkit.FakeChannel;
import io.ferrule.testkit.FrameScript;
import io.ferrule.testkit.FuzzTarget;
import io.ferrule.testkit.Hex;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Any requests, to a read-only bridge: only reads reach the line, and every reply is a frame. */
class ModbusBridgeFuzz implements FuzzTarget {

  @Override
  public List<byte[]> seeds() {
    List<byte[]> seeds = new ArrayList<>();
    for (int framing = 0; framing < Framing.values().length; framing++) {
      seeds.add(FrameScript.seed(framing, "01 03 0000 0005", "01 06 0000 0001", "01 08 000B 0000"));
      seeds.add(FrameScript.seed(framing, "01 2B 0E 01 00", "01 14 07 06 0004 0001 0001", "00 11"));
    }
    return seeds;
  }

  @Override
  public void take(byte[] input) {
    BridgeRig rig =
        new BridgeRig(Framing.values()[FrameScript.variant(input, Framing.values().length)]);
    FakeChannel master = rig.master();
    new FrameScript(input, ModbusBridgeFuzz::frame).play(rig.ports, master);
    rig.ports.advanceMillis(6000);
    String reads =
        "(0[1-4].{8}|07|0B|0C|11|18.{4}|2B0E.{4}|0800(00|02|0[B-F]|1[0-2]).{4}|14..(06.{12})*)";
    assertThat(rig.asked).allMatch(request -> request.matches(".." + reads));
    assertThat(master.sent())
        .noneMatch(reply -> Framing.TCP.describe(Hex.bytes(reply), Direction.REPLY).isEmpty());
  }

  private static byte[] frame(byte[] body) {
    byte[] pdu = Arrays.copyOfRange(body, 1, Math.max(2, body.length));
    return Framing.TCP.encode(new Frame(1, body[0] & 0xFF, pdu));
  }
}
