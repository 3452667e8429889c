package io.ferrule.transport.serial;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.config.Status.State;
import io.ferrule.api.port.Channel;
import io.ferrule.api.port.Wire;
import io.ferrule.testkit.Hex;
import io.ferrule.testkit.Pty;
import io.ferrule.transport.RecordingReceiver;
import io.ferrule.transport.TransportFixture;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@EnabledOnOs(OS.LINUX)
class SerialLinkTest extends TransportFixture {
  @TempDir Path folder;

  @Test
  void everyByteValuePassesBothWaysIncludingXonAndXoff() {
    Pty pty = line("baud=76800");
    RecordingReceiver mirror = echoingHolder("line", 256);
    byte[] all = new byte[256];
    for (int i = 0; i < all.length; i++) {
      all[i] = (byte) i;
    }
    pty.write(all);

    assertThat(pty.read(256)).isEqualTo(all);
    assertThat(mirror.channel().label()).isEqualTo(pty.path() + " (76800 8N1)");
    assertThat(kind.status("line").figures())
        .containsAllEntriesOf(
            Map.of("sent", 1L, "received", 1L, "bytes-sent", 256L, "bytes-received", 256L));
  }

  @Test
  void halfAFrameWaitsForTheNextHolderWithItsTimeOfArrival() {
    Pty pty = line();
    RecordingReceiver first = echoingHolder("line", 4);
    pty.write("01 02");
    awaitStatistic("line", "bytes-received", 2);
    first.lease.close();
    long swapped = System.nanoTime();
    pty.write("03");
    awaitStatistic("line", "bytes-received", 3);

    RecordingReceiver second = echoingHolder("line", 4);
    Channel channel = second.channel();
    assertThat(second.get(() -> channel.arrivedAt(1))).isLessThan(swapped);
    assertThat(second.get(() -> channel.arrivedAt(2))).isGreaterThan(swapped);
    assertThat(second.told).isEqualTo(1);
    pty.write("04");
    assertThat(pty.readHex(4)).isEqualTo("01 02 03 04");
    assertThat(statistic("line", "opens")).isEqualTo(1);
  }

  @Test
  void theRestOfAFrameIsLeftToGatherAndIsHandedOverEvenIfItFallsShort() {
    Pty pty = line("baud=300");
    RecordingReceiver holder =
        new RecordingReceiver(ports.exclusive("line", "holder"), line -> line.expect(1_000_000));
    Channel channel = holder.channel();
    pty.write("01");
    awaitStatistic("line", "bytes-received", 1);
    pty.write("02");
    awaitStatistic("line", "bytes-received", 2);

    assertThat(holder.get(() -> channel.arrivedAt(1) - channel.arrivedAt(0)))
        .isGreaterThanOrEqualTo(Duration.ofMillis(500).toNanos());
    assertThat(holder.take(2)).isEqualTo("01 02");
  }

  @Test
  void aLineThatNobodyHoldsKeepsItsNewestBytes() {
    Pty pty = line();
    pty.write(new byte[Channel.CAPACITY]);
    pty.write("AA BB");
    awaitStatistic("line", "bytes-dropped", 2);

    assertThat(holder("line").take(Channel.CAPACITY)).endsWith("00 AA BB");
    assertThat(statistic("line", "load-percent")).isBetween(42L, 48L);
  }

  @Test
  void bytesFromBeforeThePortOpenedAreNotServedAsFresh() {
    Pty pty = closing(new Pty());
    pty.write("01 06");
    configure("line", pty.path());
    awaitState("line", State.OK);
    pty.write("02");

    assertThat(holder("line").take(1)).isEqualTo("02");
  }

  @Test
  void anAdapterThatIsAbsentAtStartOpensWhenItAppears() {
    // The library alone would open /dev/null for this path.
    Path link = folder.resolve("null");
    configure("line", link);
    RecordingReceiver mirror = echoingHolder("line", 1);
    assertThat(awaitState("line", State.DOWN).detail()).startsWith(link + " is missing");
    assertThat(mirror.lease.trouble()).contains(kind.status("line").detail());

    Pty pty = closing(new Pty(link));
    mirror.channel();
    pty.write("55");
    assertThat(pty.readHex(1)).isEqualTo("55");
    assertThat(mirror.lease.trouble()).isEmpty();
  }

  @Test
  void anAdapterComesBackUnderAnotherNameAndNoDescriptorLeaks() {
    Pty pty = line();
    RecordingReceiver mirror = echoingHolder("line", 1);
    for (int opens = 2; opens <= 5; opens++) {
      pty.replug();
      awaitStatistic("line", "opens", opens);
      pty.write("55");
      assertThat(pty.readHex(1)).isEqualTo("55");
    }
    assertThat(mirror.closings).hasSize(4).allMatch(why -> why.contains("unplugged"));

    pty.unplug();
    soon().until(() -> kind.status("line").detail().contains("is missing"));
    soon().until(() -> ptyDescriptors() == 0);
  }

  @Test
  void aPtyWithParityOpensAgainAndKeepsItsTiming() {
    Pty pty = line("format=7E2", "baud=1000");
    kind.run(Map.of());
    kind.run(plans);
    RecordingReceiver mirror = echoingHolder("line", 1);

    assertThat(mirror.channel().characterTime()).isEqualTo(11_000_000);
    assertThat(ports.wire("line")).contains(new Wire(Channel.Medium.SERIAL, 1000, 11));
    assertThat(ports.wire("absent")).isEmpty();
    pty.write("41");
    assertThat(pty.readHex(1)).isEqualTo("41");
  }

  @Test
  void anEqualPlanDisturbsNothingAndAChangedOneReopensUnderTheSameLease() {
    Pty pty = line();
    RecordingReceiver holder = holder("line");
    Channel first = holder.channel();
    configure("line", pty.path(), "baud=9600");
    assertThat(holder.get(() -> holder.closings)).isEmpty();

    configure("line", pty.path(), "baud=19200");
    assertThat(holder.awaitClosing()).isEqualTo("the port's settings changed");
    assertThat(holder.channel().label()).contains("19200");
    holder.run(() -> first.send(Hex.bytes("EE")));
    holder.send("01");
    assertThat(pty.readHex(1)).isEqualTo("01");
  }

  @Test
  void twoPortsExchangeTheirDevices() {
    Pty one = line();
    Pty two = closing(new Pty());
    configure("other", two.path());
    awaitState("other", State.OK);

    plan("line", two.path());
    configure("other", one.path());
    awaitStatistic("line", "opens", 2);
    awaitStatistic("other", "opens", 2);
    holder("line").send("01");
    holder("other").send("02");
    assertThat(two.readHex(1) + one.readHex(1)).isEqualTo("0102");
  }

  @Test
  void aSecondLinkToAnOpenDeviceNamesThePortThatHasIt() throws IOException {
    Pty pty = line();
    configure("other", Files.createSymbolicLink(folder.resolve("alias"), pty.path()));
    assertThat(awaitState("other", State.DOWN).detail()).contains("is in use by port line");

    plans.remove("line");
    kind.run(plans);
    awaitState("other", State.OK);
  }

  @Test
  void aDeviceLockedByAnotherProgramNamesIt() throws IOException {
    Pty pty = closing(new Pty());
    String script = "exec 3<>\"$0\" && flock 3 && echo && exec cat";
    Process other = new ProcessBuilder("sh", "-c", script, pty.path().toString()).start();
    closing(other::destroy);
    assertThat(other.getInputStream().read()).isEqualTo('\n');

    configure("line", pty.path());
    assertThat(awaitState("line", State.DOWN).detail())
        .contains("is in use by", "(process " + other.pid() + ")");
    other.destroy();
    awaitState("line", State.OK);
  }

  @Test
  void whatIsNoSerialPortSaysSo() throws IOException {
    plan("file", Files.createFile(folder.resolve("file")));
    plan("windows", "com3");
    configure("null", "/dev/null");

    assertThat(awaitState("file", State.DOWN).detail()).contains("a file or folder");
    assertThat(awaitState("windows", State.DOWN).detail()).contains("COM3 is a Windows name");
    assertThat(awaitState("null", State.DOWN).detail()).contains("is not a serial port");
  }

  @Test
  void aDeniedOpenNamesTheGroupAndTheCommand() throws IOException {
    Path device = Files.createFile(folder.resolve("tty"));
    Files.setPosixFilePermissions(device, PosixFilePermissions.fromString("rw-rw----"));
    Object group = Files.getAttribute(device, "posix:group");
    plan("line", device);

    assertThat(SerialOpenErrors.explain(13, device.toString(), plans.get("line")))
        .contains("sudo usermod -aG " + group + " " + System.getProperty("user.name"));
  }

  @Test
  void directionControlThatTheDeviceLacksIsAWarningAndBytesStillPass() {
    Pty pty = line("rs485=rts", "rs485.before=30ms");
    assertThat(awaitState("line", State.WARNING).detail()).contains("no RTS line");
    echoingHolder("line", 1);
    long start = System.nanoTime();
    pty.write("01");
    assertThat(pty.readHex(1)).isEqualTo("01");
    assertThat(Duration.ofNanos(System.nanoTime() - start)).isGreaterThan(Duration.ofMillis(30));

    configure("line", pty.path(), "rs485=kernel");
    assertThat(awaitState("line", State.WARNING).detail()).contains("rs485 does nothing");
  }

  @Test
  void theLineIsBusyUntilTheLastByteWillHaveLeft() {
    line("baud=100");
    RecordingReceiver holder = holder("line");
    Channel channel = holder.channel();
    long before = System.nanoTime();
    holder.send("01 02 03");
    holder.send("04 05");

    assertThat(holder.get(channel::idleAt) - 500_000_000).isBetween(before, System.nanoTime());
  }

  @Test
  void aPtyThatNobodyReadsBlocksNeitherTheLoopNorShutdown() {
    Pty pty = line();
    RecordingReceiver flood =
        new RecordingReceiver(
            ports.exclusive("line", "flood"), channel -> channel.send(new byte[60_000]));
    pty.write("01");
    soon().until(() -> flood.told == 1);
    pty.read(1);
    assertThat(flood.get(() -> flood.closings)).isEmpty();

    kind.stop();
    assertThat(Thread.getAllStackTraces().keySet())
        .noneMatch(thread -> thread.getName().startsWith("ferrule-port-"));
  }

  @Test
  void aLineThatTakesNoMoreBytesIsClosedAndOpenedAgain() {
    line();
    RecordingReceiver holder = holder("line");
    Channel channel = holder.channel();
    holder.run(() -> channel.send(new byte[60_000]));

    assertThat(holder.awaitClosing()).contains("accepts no more data");
    awaitStatistic("line", "opens", 2);
  }

  @Test
  void theNativeLibraryIsUnpackedInAPrivateFolder() throws IOException {
    line();

    assertThat(Files.getPosixFilePermissions(NATIVE))
        .isEqualTo(PosixFilePermissions.fromString("rwx------"));
    assertThat(Files.readAllLines(Path.of("/proc/self/maps")))
        .filteredOn(mapping -> mapping.contains("libjSerialComm"))
        .isNotEmpty()
        .allMatch(mapping -> mapping.contains(Path.of("target").toAbsolutePath() + "/"));
    assertThat(System.getProperty("java.io.tmpdir")).doesNotContain("target/native");
  }

  /** Beyond the standard three, which may be a terminal. */
  private static long ptyDescriptors() {
    return Stream.of(new File("/proc/self/fd").listFiles())
        .filter(file -> Integer.parseInt(file.getName()) > 2)
        .filter(
            file -> {
              try {
                return Files.readSymbolicLink(file.toPath()).startsWith("/dev/pts");
              } catch (IOException closedMeanwhile) {
                return false;
              }
            })
        .count();
  }
}
