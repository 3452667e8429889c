package io.ferrule.bacnet.server.mstp;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.bacnet.encoding.Octets;
import io.ferrule.testkit.FrameScript;
import io.ferrule.testkit.FuzzTarget;
import java.util.Arrays;
import java.util.List;

/** A node: all that it sends is well formed. A body is type, destination, source and data. */
class MstpFuzz implements FuzzTarget {

  @Override
  public List<byte[]> seeds() {
    return List.of(
        FrameScript.seed(0, "01 01 02", "00 01 02", "02 01 02", "03 01 02 1234"),
        FrameScript.seed(0, "05 01 02 0104 0005010C 0C02000007 194C", "06 FF 02 0100 1008"));
  }

  @Override
  public void take(byte[] input) {
    MstpNodeRig bench = new MstpNodeRig("max.master=3");
    bench.server = arrival -> bench.link.reply(arrival, MstpNodeRig.npdu("0100 20010F"));
    bench.line.onSend(
        sent ->
            assertThat(MstpScanResult.of(Octets.of(sent)))
                .isInstanceOf(MstpScanResult.ValidFrame.class));

    new FrameScript(input, MstpFuzz::frame).play(bench.ports, bench.line);

    bench.status();
  }

  private static byte[] frame(byte[] body) {
    Octets all = Octets.of(Arrays.copyOf(body, Math.max(3, body.length)));
    MstpFrame frame = new MstpFrame(all.at(0), all.at(1), all.at(2), all.slice(3, all.length()));
    assertThat(frame.toString()).isNotEmpty();
    return frame.encode().toArray();
  }
}
