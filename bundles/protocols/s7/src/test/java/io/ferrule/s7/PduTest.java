package io.ferrule.s7;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ferrule.testkit.Hex;
import java.util.Collections;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;

class PduTest {
  @Property(seed = "1")
  void aReadFitsExactlyWhenBothOfItsPdusDo(
      @ForAll @Size(min = 1, max = 22) List<@IntRange(min = 1, max = 25) Integer> lengths)
      throws BadPdu {
    Job.Read job = new Job.Read(7, lengths.stream().map(n -> Item.run(Area.V, n, n)).toList());
    Reply reply =
        new Reply.Read(
            7,
            job.items().stream()
                .map(item -> ItemData.read(item, Bytes.of(new byte[item.length()])))
                .toList());
    int larger = Math.max(job.encode().length(), reply.encode().length());
    assertThat(job.fits(larger)).isTrue();
    assertThat(job.fits(larger - 1)).isFalse();
    assertThat(Job.parse(job.encode())).isEqualTo(job);
    assertThat(Reply.parse(reply.encode())).isEqualTo(reply);
  }

  @Property(seed = "2", tries = 2000)
  void aMangledPduIsRefusedOrReadAsSomethingThatCanBeSentAgain(
      @ForAll boolean isJob, @ForAll @IntRange(max = 60) int place, @ForAll byte value) {
    byte[] pdu =
        Hex.bytes(
            isJob
                ? "32 01 00 00 00 01 00 1A 00 0C 05 02 12 0A 10 01 00 01 00 01 84 00 00 53"
                    + "12 0A 10 02 00 02 00 01 84 00 03 20 00 03 00 01 01 00 00 04 00 10 12 34"
                : "32 03 00 00 00 01 00 02 00 0C 00 00 04 02 FF 04 00 08 09 00 FF 04 00 10 00 47");
    pdu[place % pdu.length] = value;
    try {
      if (isJob) {
        Job job = Job.parse(Bytes.of(pdu));
        assertThat(Job.parse(job.encode())).isEqualTo(job);
      } else {
        Reply reply = Reply.parse(Bytes.of(pdu));
        assertThat(Reply.parse(reply.encode())).isEqualTo(reply);
      }
    } catch (BadPdu refused) {
      assertThat(refused).message().isNotBlank();
    }
  }

  @Test
  void theUsualPduHoldsWhatOtherMastersFound() {
    assertThat(read(1, 222).fits(240)).isTrue();
    assertThat(read(1, 223).fits(240)).isFalse();
    assertThat(read(19, 1).fits(240)).isTrue();
    assertThat(read(20, 1).fits(240)).isFalse();
  }

  @Test
  void aHeaderErrorNeedsNoParameters() throws BadPdu {
    assertThat(Reply.parse(Bytes.of(Hex.bytes("32 02 00 00 00 09 00 00 00 00 85 00"))))
        .isEqualTo(new Reply.Refusal(9, 0x8500));
    assertThat(Codes.header(0xD602)).isEqualTo("the CPU is protected by a password (error D602)");
  }

  @Test
  void dataThatIsShorterThanItsLengthIsRefused() {
    Bytes pdu = Bytes.of(Hex.bytes("32 03 00 00 00 01 00 02 00 05 00 00 04 01 FF 04 00 10 09"));
    assertThatThrownBy(() -> Reply.parse(pdu)).hasMessageContaining("shorter");
  }

  private static Job read(int items, int length) {
    return new Job.Read(0, Collections.nCopies(items, Item.run(Area.V, 0, length)));
  }
}
