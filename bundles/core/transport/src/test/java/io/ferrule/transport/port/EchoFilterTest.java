package io.ferrule.transport.port;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.config.Status.State;
import io.ferrule.testkit.Hex;
import io.ferrule.testkit.Pty;
import io.ferrule.transport.TransportFixture;
import java.util.Arrays;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

class EchoFilterTest {
  private static final String WRITE = "01 06 00 01 00 03 98 0B";

  private final ReceiveBuffer passed = new ReceiveBuffer();
  private int faults;
  private final EchoFilter filter = new EchoFilter(passed, () -> faults++);

  private String hear(String hex) {
    byte[] bytes = Hex.bytes(hex);
    filter.accept(bytes, bytes.length, 0);
    return Hex.of(passed.copy(passed.size()));
  }

  @Test
  void anEchoedWriteIsNotTakenForItsIdenticalReply() {
    filter.expect(Hex.bytes(WRITE), 10);

    assertThat(hear("01 06 00")).isEmpty();
    assertThat(hear("01 00 03 98 0B")).isEmpty();
    assertThat(hear(WRITE)).isEqualTo(WRITE);
    assertThat(faults).isZero();
  }

  @Test
  void noiseBeforeAnEchoDoesNotHideIt() {
    filter.expect(Hex.bytes(WRITE), 10);

    assertThat(hear("00 01 " + WRITE)).isEqualTo("00 01");
  }

  @Test
  void aReplyThatBeginsLikeAMissingEchoArrivesWhole() {
    filter.expect(Hex.bytes("01 03 00 00 00 01 84 0A"), 10);

    assertThat(hear("01 03 02 00 07 F9 86")).isEqualTo("01 03 02 00 07 F9 86");
    filter.expire(10);
    assertThat(faults).isEqualTo(1);
  }

  @Property(seed = "1")
  void howeverItIsCutUpOnlyTheReplyPasses(
      @ForAll @Size(min = 1, max = 40) byte[] request,
      @ForAll @Size(max = 40) byte[] reply,
      @ForAll @IntRange(min = 1, max = 20) int piece) {
    ReceiveBuffer heard = new ReceiveBuffer();
    EchoFilter fresh = new EchoFilter(heard, () -> faults++);
    fresh.expect(request, 10);
    byte[] wire = Arrays.copyOf(request, request.length + reply.length);
    System.arraycopy(reply, 0, wire, request.length, reply.length);
    for (int at = 0; at < wire.length; at += piece) {
      byte[] part = Arrays.copyOfRange(wire, at, Math.min(wire.length, at + piece));
      fresh.accept(part, part.length, at);
    }

    assertThat(heard.copy(heard.size())).isEqualTo(reply);
    assertThat(faults).isZero();
  }

  @Nested
  @EnabledOnOs(OS.LINUX)
  class OnALine extends TransportFixture {
    @Test
    void aSlaveNeverAnswersItself() {
      // The slow rate leaves a busy machine seconds to return the echo.
      Pty pty = line("echo=true", "baud=50", "format=8N2");
      echoingHolder("line", 32);
      String request = (WRITE + " ").repeat(4).strip();
      pty.write(request);
      pty.write(pty.read(32));
      pty.write("55");

      awaitStatistic("line", "bytes-received", 33);
      assertThat(statistic("line", "sent")).isEqualTo(1);
    }

    @Test
    void anEchoThatNeverComesIsAWarning() {
      line("echo=true");
      holder("line").send(WRITE);

      assertThat(awaitState("line", State.WARNING).detail()).contains("set echo = false");
    }
  }
}
