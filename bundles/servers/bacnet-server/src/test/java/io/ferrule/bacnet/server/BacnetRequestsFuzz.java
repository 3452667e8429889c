package io.ferrule.bacnet.server;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.bacnet.application.Narrator;
import io.ferrule.bacnet.encoding.Octets;
import io.ferrule.testkit.FrameScript;
import io.ferrule.testkit.FuzzTarget;
import io.ferrule.testkit.Hex;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The server in both modes: all that it sends is well formed. A body is an NPDU. */
class BacnetRequestsFuzz implements FuzzTarget {
  /** A start takes long, so a server lives for this many inputs. */
  private static final int LIFE = 200;

  private final List<BacnetServerRig> rigs = new ArrayList<>();
  private final Path folder;
  private int inputs;

  BacnetRequestsFuzz() throws IOException {
    folder = Files.createTempDirectory("bacnet-fuzz");
  }

  @Override
  public List<byte[]> seeds() {
    List<byte[]> seeds = new ArrayList<>();
    for (String request : DamagedRequestTest.REQUESTS) {
      seeds.add(FrameScript.seed(0, request));
      seeds.add(FrameScript.seed(1, request));
    }
    return seeds;
  }

  @Override
  public void take(byte[] input) throws IOException {
    if (inputs++ % LIFE == 0) {
      rigs.clear();
      for (String mode : List.of("single", "virtual")) {
        BacnetServerRig rig =
            new BacnetServerRig(Files.createDirectories(folder.resolve(mode))).withUnit("ahu");
        rigs.add(rig.start("mode=" + mode, "virtual.network=99"));
      }
    }
    BacnetServerRig rig = rigs.get(FrameScript.variant(input, rigs.size()));
    new FrameScript(input, body -> body)
        .play(
            rig.clock,
            npdu -> {
              Narrator.describe(Octets.of(npdu));
              rig.feed(false, Hex.of(npdu));
            });
    for (RecordingDataLink.SentNpdu sent : rig.link.sent) {
      assertThat(Narrator.describe(sent.npdu().encode()))
          .doesNotContain("malformed", "aborted: no reason");
    }
    rig.link.sent.clear();
  }
}
