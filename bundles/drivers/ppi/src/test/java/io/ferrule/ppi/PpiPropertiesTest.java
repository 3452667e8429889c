package io.ferrule.ppi;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.point.Value;
import io.ferrule.api.point.WriteResult.Outcome;
import io.ferrule.testkit.Hex;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;

class PpiPropertiesTest {
  @Property(seed = "1", tries = 60)
  void anyTableIsReadRightWithinAnyPduSize(
      @ForAll @Size(min = 1, max = 60) Set<@IntRange(max = 700) Integer> offsets,
      @ForAll @IntRange(min = 112, max = 240) int pduSize,
      @ForAll @IntRange(max = 30) int gap) {
    PpiFixture rig = new PpiFixture();
    rig.plc.pduSize = pduSize;
    rig.add(
        2,
        offsets.stream().map(n -> "p" + n + ",VD" + n + ",int32").collect(Collectors.joining("\n")),
        "max.gap=" + gap);
    rig.read(offsets.stream().map(n -> "p" + n).toArray(String[]::new));
    for (int n : offsets) {
      byte[] held = {(byte) n, (byte) (n + 1), (byte) (n + 2), (byte) (n + 3)};
      assertThat(rig.shown(2, "p" + n)).isEqualTo("" + ByteBuffer.wrap(held).getInt());
    }
    assertThat(rig.driver.status("plc2").figures()).containsEntry("refusals", 0L);
  }

  @Property(seed = "2", tries = 300)
  void noMishapsGiveAWrongValueOrASecondWrite(
      @ForAll @Size(max = 25) List<@IntRange(max = 7) Integer> mishaps, @ForAll byte noise) {
    PpiFixture rig = new PpiFixture().add(2, "a,VW2,uint16,r\nb,VW4,uint16,r\nw,VW8,uint16,w");
    Iterator<Integer> next = mishaps.iterator();
    rig.delivery =
        (asked, answer) -> {
          byte[] bytes = answer.clone();
          switch (next.hasNext() ? next.next() : 0) {
            case 1 -> {}
            case 2 -> rig.deliver(700, bytes);
            case 3 -> rig.deliver(3, Arrays.copyOf(bytes, (bytes.length + 1) / 2));
            case 4 -> rig.deliver(3, Hex.bytes("%02X".formatted(noise) + Hex.of(bytes)));
            case 5 -> {
              bytes[Math.floorMod(noise, bytes.length)] ^= 0x10;
              rig.deliver(3, bytes);
            }
            default -> rig.deliver(3, bytes);
          }
        };
    for (int round = 0; round < 3; round++) {
      rig.read("a");
      rig.plc.jobs.clear();
      Outcome outcome = rig.write("w", Value.of(round)).outcome();
      assertThat(rig.plc.writes().size())
          .isBetween(outcome == Outcome.CONFIRMED ? 1 : 0, outcome == Outcome.NOT_SENT ? 0 : 1);
      rig.read("b");
      assertThat(rig.shown(2, "a")).isIn("515", "never read");
      assertThat(rig.shown(2, "b")).isIn("1029", "never read");
    }
  }
}
