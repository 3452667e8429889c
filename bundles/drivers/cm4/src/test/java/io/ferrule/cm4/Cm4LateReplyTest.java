package io.ferrule.cm4;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.event.Samples;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class Cm4LateReplyTest {
  private static final String POINT_1 = "raw.point1.latest";
  private static final String POINT_2 = "raw.point2.latest";

  private final Cm4Rig rig = new Cm4Rig();

  @Test
  void aReplyThatIsOnlyJustLateIsDroppedAndCostsNothingMore() {
    Cm4Rig.ScriptedMonitor monitor = rig.add(1);
    monitor.answersAfter(1100);
    assertThat(rig.fresh(1, POINT_1)).startsWith("no reply");
    monitor.answersAfter(40);

    assertThat(rig.fresh(1, POINT_2)).isEqualTo("12");
    assertThat(rig.shown(1, POINT_1)).isEqualTo("never read");
    assertThat(rig.asked()).containsExactly("1:37.1", "1:37.2");
    assertThat(rig.driver.status("gas1").figures()).containsEntry("late-replies", 1L);
  }

  @ParameterizedTest
  @ValueSource(strings = {"version=1", "version=2"})
  void aVeryLateReplyIsNotCreditedToAnotherPoint(String version) {
    Cm4Rig.ScriptedMonitor monitor = rig.add(1, version);
    byte[] late = withhold(monitor, 1);
    rig.ports.advanceMillis(50_000);
    slipInBefore(monitor, "37.2", late);

    assertThat(rig.fresh(1, POINT_2)).isEqualTo("12");
  }

  @Test
  void aVeryLateReplyIsNotCreditedToAnotherMonitor() {
    byte[] late = withhold(rig.add(1), 1);
    rig.ports.advanceMillis(50_000);
    slipInBefore(rig.add(2), "37.1", late);

    assertThat(rig.fresh(2, POINT_1)).isEqualTo("21");
  }

  @Test
  void aLateReplyDoesNotStandInForASilentNeighbour() {
    byte[] late = withhold(rig.add(1), 1);
    Cm4Rig.ScriptedMonitor neighbour = rig.add(2);
    neighbour.fallsSilent();
    rig.deliver(500, late);

    assertThat(rig.fresh(2, POINT_1)).startsWith("no reply");
    assertThat(rig.shown(2, POINT_1)).isEqualTo("never read");
  }

  @Test
  void aLateRefusalDoesNotFaultANeighbour() {
    withhold(rig.add(1), 1);
    slipInBefore(rig.add(2), "30", Cm4TestPackets.packet(1, 1, "66"));
    assertThat(rig.fresh(2, "serial")).isEqualTo("6");
  }

  @Test
  void aNeighboursOwnRefusalsAreStillToldAndDoNotPileUp() {
    withhold(rig.add(1), 1);
    Cm4Rig.ScriptedMonitor neighbour = rig.add(2);
    neighbour.bodies.put("30", "66");
    for (int i = 0; i < 5; i++) {
      assertThat(rig.fresh(2, "serial")).contains("Bad CMD");
    }
    neighbour.bodies.put("30", Cm4TestPackets.SYSTEM);
    rig.asked();

    assertThat(rig.fresh(2, "serial")).isEqualTo("6");
    assertThat(rig.asked()).containsExactly("2:30", "2:30");
  }

  @Test
  void outstandingRepliesOutliveASwapOfTheDriver() {
    byte[] late = withhold(rig.add(1), 1);
    Cm4Rig.ScriptedMonitor neighbour = rig.add(2);
    rig.swapDriver();
    slipInBefore(neighbour, "37.1", late);

    assertThat(rig.fresh(2, POINT_1)).isEqualTo("21");
  }

  @Test
  void versionTwoNeighboursNeedNoSecondRead() {
    byte[] late = withhold(rig.add(1, "version=2"), 1);
    slipInBefore(rig.add(2, "version=2"), "37.1", late);
    rig.asked();

    assertThat(rig.fresh(2, POINT_1)).isEqualTo("21");
    assertThat(rig.asked()).containsExactly("2:37.1");
  }

  @Test
  void secondReadsEndSoonAfterTheMonitorIsBack() {
    Cm4Rig.ScriptedMonitor monitor = rig.add(1);
    withhold(monitor, 1);
    monitor.answersAfter(40);
    rig.read(1, POINT_2);
    assertThat(rig.asked()).containsExactly("1:37.1", "1:28", "1:37.2", "1:37.2");

    rig.ports.advanceMillis(10_000);
    rig.read(1, POINT_2);
    assertThat(rig.asked()).containsExactly("1:37.2");
  }

  @Test
  void repliesThatNeverAgreeAreTakenOnlyIfNoOtherMonitorOwesOne() {
    Cm4Rig.ScriptedMonitor first = rig.add(1);
    Cm4Rig.ScriptedMonitor second = rig.add(2);
    withhold(first, 1);
    AtomicInteger rising = new AtomicInteger(100);
    second.replyHandler =
        (command, reply) ->
            rig.deliver(
                40,
                Cm4TestPackets.packet(
                    1, 0, Cm4TestPackets.point("81", rising.incrementAndGet(), "00", "00")));
    assertThat(rig.fresh(2, POINT_1)).startsWith("fault: the replies differ");

    first.replyHandler =
        (command, reply) -> {
          first.bodies.put(
              "37.1", Cm4TestPackets.point("81", rising.incrementAndGet(), "00", "00"));
          rig.deliver(40, reply);
        };
    assertThat(rig.fresh(1, POINT_1)).isEqualTo("108");
  }

  @Property(seed = "4010", tries = 12)
  void noMixOfLostAndLateRepliesPutsAValueInTheWrongPlace(@ForAll long seed) {
    Cm4Rig line = new Cm4Rig();
    Random random = new Random(seed);
    for (int address = 1; address <= 3; address++) {
      line.add(address, "interval=2s", "retries=1").replyHandler =
          (command, reply) -> {
            int luck = random.nextInt(100);
            if (luck >= 2) {
              line.deliver(luck < 6 ? 1000 + random.nextInt(8000) : 20 + random.nextInt(60), reply);
            }
          };
    }
    line.ports.advanceMillis(90_000);

    int checked = 0;
    for (Samples samples : line.database.bus().sent(Samples.class)) {
      for (var sample : samples.samples()) {
        if (sample.point().endsWith(".latest")
            && sample.point().startsWith("raw.")
            && sample.value() != null) {
          String place = samples.device().substring(3) + sample.point().charAt(9);
          assertThat(sample.value()).hasToString(place);
          checked++;
        }
      }
    }
    assertThat(checked).as("readings that got through at all").isGreaterThan(12);
  }

  /** Lets a read of point 1 time out, and gives the reply that it should have had. */
  private byte[] withhold(Cm4Rig.ScriptedMonitor monitor, int address) {
    List<byte[]> held = new ArrayList<>();
    monitor.replyHandler = (command, reply) -> held.add(reply);
    assertThat(rig.fresh(address, POINT_1)).startsWith("no reply");
    return held.get(0);
  }

  /** The late packet arrives just ahead of the monitor's first answer to a command. */
  private void slipInBefore(Cm4Rig.ScriptedMonitor monitor, String when, byte[] late) {
    monitor.replyHandler =
        (command, reply) -> {
          if (command.equals(when)) {
            rig.deliver(20, late);
            monitor.answersAfter(40);
          }
          rig.deliver(40, reply);
        };
  }
}
