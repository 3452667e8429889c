package io.ferrule.bacnet.server;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.testkit.Logs;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class QuietLogTest {
  @Test
  void tenMinutesOfReadsRefusalsAndNoiseLogNoMoreThanTheFirstOfThem(@TempDir Path folder) {
    BacnetServerRig rig = new BacnetServerRig(folder).withUnit("ahu").start();
    Runnable second =
        () -> {
          rig.feed(false, "01 04 00 05 01 0C 0C 00");
          rig.link.sent.clear();
          assertThat(rig.read(BacnetServerRig.TEMP, BacnetServerRig.PRESENT_VALUE))
              .isEqualTo("21.5");
          assertThat(rig.command(BacnetServerRig.TEMP, 1, 8)).startsWith("error");
          rig.clock.advanceMillis(1000);
        };
    second.run();

    assertThat(Logs.during(() -> IntStream.range(0, 600).forEach(each -> second.run()))).isEmpty();
  }
}
