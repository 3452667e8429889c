package io.ferrule.itests.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.ferrule.itests.Gateway;
import io.ferrule.itests.Program;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** A host with two addresses, a full disk, and a stop that comes soon. */
class HostFaultsIT {
  @RegisterExtension final Gateway gateway = new Gateway();
  @TempDir Path folder;

  @Test
  void aBacnetServerOnAllAddressesAnswersFromTheOneThatWasAsked() {
    assertThat(run("two_addresses"))
        .contains(
            "asked 192.0.2.1, answered from 192.0.2.1", "asked 192.0.2.2, answered from 192.0.2.2");
  }

  @Test
  void theFirstSerialPortOpensAlthoughTheHomeIsFull() {
    assertThat(run("home_full")).contains("the line is in use", "left in /dev/shm: []");
  }

  @Test
  void withNoRoomAnywhereSerialPortsSayWhyAndOpenOnceThereIsRoom() {
    assertThat(run("all_full")).contains("No space left on device", "the line is in use");
  }

  @Test
  void aChangeJustBeforeACleanStopHasARevision() throws IOException {
    gateway.configure("io.ferrule.port-first", "device = /dev/ttyNOWHERE1").start();
    gateway.configure("io.ferrule.port-second", "device = /dev/ttyNOWHERE2");
    gateway.awaitLog("port second");
    gateway.stop();

    try (Stream<Path> all = Files.list(gateway.home().resolve("data/config/history"));
        ZipFile newest = new ZipFile(all.max(Comparator.naturalOrder()).orElseThrow().toFile())) {
      assertThat(newest.stream().map(ZipEntry::getName))
          .contains("etc/io.ferrule.port-first.cfg", "etc/io.ferrule.port-second.cfg");
    }
  }

  private String run(String name) {
    assumeTrue(Program.run("unshare", "-rmn", "true").exit() == 0, "needs namespaces");
    String script = Gateway.ROOT.resolve("itests/src/test/sh/host-faults.sh").toString();
    return Program.run(
            "unshare", "-rmn", "sh", script, "" + Gateway.DISTRIBUTION, "" + folder, name)
        .succeeded()
        .output();
  }
}
