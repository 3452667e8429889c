package io.ferrule.transport.serial;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.port.Channel;
import io.ferrule.api.port.Format;
import io.ferrule.testkit.Pty;
import io.ferrule.transport.RecordingReceiver;
import io.ferrule.transport.TransportFixture;
import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

@EnabledOnOs(OS.LINUX)
class SerialSettingsPerTurnTest extends TransportFixture {

  @Test
  void aTurnHasItsOwnSettingsAndTheNextHasThePorts() throws IOException {
    Pty pty = line();
    RecordingReceiver odd = sharedHolder("line");
    RecordingReceiver plain = sharedHolder("line");
    Channel channel = odd.takeTurn();

    assertThat(odd.get(() -> odd.lease.tune(OptionalInt.of(19_200), Format.parse("8E2")))).isTrue();
    assertThat(odd.get(channel::label)).endsWith("(19200 8E2)");
    assertThat(odd.get(channel::characterTime)).isEqualTo(625_000);
    odd.send("01");
    assertThat(pty.readHex(1)).isEqualTo("01");
    assertThat(stty(pty)).contains("speed 19200 baud", " cstopb");
    pty.write("0A");
    assertThat(odd.take(1)).isEqualTo("0A");

    odd.run(() -> odd.lease.endTurn(Duration.ZERO));
    plain.takeTurn();
    plain.send("02");
    assertThat(pty.readHex(1)).isEqualTo("02");
    assertThat(stty(pty)).contains("speed 9600 baud", "-cstopb");
    assertThat(plain.get(channel::label)).endsWith("(9600 8N1)");
    assertThat(statistic("line", "opens")).isEqualTo(1);
  }

  @Test
  void whatIsLeftEmptyIsThePortsAndTheLastSharerRestoresTheLine() {
    Pty pty = line("format=8N2");
    RecordingReceiver scan = sharedHolder("line");
    Channel channel = scan.takeTurn();
    scan.run(() -> scan.lease.tune(OptionalInt.of(38_400), Optional.empty()));
    assertThat(scan.get(channel::label)).endsWith("(38400 8N2)");
    soon().until(() -> stty(pty).contains("speed 38400 baud"));

    scan.lease.close();
    soon().until(() -> stty(pty).contains("speed 9600 baud"));
  }

  @Test
  void onlyTheHolderOfATurnOnASerialLineMayTune() throws IOException {
    line();
    sharedHolder("line").takeTurn();
    RecordingReceiver waiting = sharedHolder("line");
    connect(listen());
    RecordingReceiver remote = sharedHolder("net");
    remote.takeTurn();

    for (RecordingReceiver holder : new RecordingReceiver[] {waiting, remote}) {
      assertThat(holder.get(() -> holder.lease.tune(OptionalInt.of(300), Optional.empty())))
          .isFalse();
    }
    assertThat(waiting.channel().label()).endsWith("(9600 8N1)");
  }

  @Test
  void aBreakOnTheLineFlushesNoBytesBeforeOrAfterTuning() throws IOException {
    Pty pty = line();
    RecordingReceiver scan = sharedHolder("line");
    scan.takeTurn();
    assertThat(stty(pty)).contains("-brkint");
    scan.run(() -> scan.lease.tune(OptionalInt.of(38_400), Optional.empty()));
    soon().until(() -> stty(pty).contains("speed 38400 baud"));
    assertThat(stty(pty)).contains("-brkint");
  }

  private static String stty(Pty pty) throws IOException {
    Process stty = new ProcessBuilder("stty", "-a", "-F", pty.path().toString()).start();
    return new String(stty.getInputStream().readAllBytes(), UTF_8);
  }
}
