package io.ferrule.cm4.poll;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.cm4.packet.Cm4Command;
import io.ferrule.cm4.packet.MonitorAddress;
import io.ferrule.testkit.Hex;
import org.junit.jupiter.api.Test;

/** Another version of the driver may have written the port note, or may read it. */
class LateReplyTrackerTest {
  private static final MonitorAddress FIRST = new MonitorAddress(200, 1);
  private static final MonitorAddress SECOND = new MonitorAddress(7, 2);
  private static final byte[] NOTE =
      Hex.bytes(
          Hex.of("cm4 debts 1\n".getBytes(US_ASCII))
              + "C8 01 37 02 0000000000000100"
              + "07 02 45 00 0000000000000200");

  private final LateReplyTracker tracker = new LateReplyTracker();

  @Test
  void writesThePortNoteInItsFixedFormat() {
    tracker.sent(FIRST, Cm4Command.POINT, 0x100);
    tracker.possiblyRefused();
    tracker.sent(SECOND, Cm4Command.FLOATING, 0x200);
    assertThat(tracker.toNote()).isEqualTo(NOTE);
  }

  @Test
  void readsThePortNoteInItsFixedFormat() {
    tracker.addNote(NOTE);
    assertThat(tracker.possibleSenders(new MonitorAddress(1, 1), Cm4Command.POINT))
        .containsExactly(FIRST);
    assertThat(tracker.silent(FIRST)).isFalse();
    tracker.update(0x100);
    assertThat(tracker.isOutstanding(FIRST, Cm4Command.POINT)).isFalse();
    assertThat(tracker.silent(SECOND)).isTrue();
  }
}
