package io.ferrule.bacnet.ptp.link;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.point.Value;
import io.ferrule.bacnet.ptp.BacnetPtpRig;
import io.ferrule.bacnet.ptp.ScriptedBacnetDevice;
import io.ferrule.bacnet.ptp.ScriptedHalfRouter.Overlap;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Sixty objects take three requests. Each object's value is its number plus a base. */
class ReadAheadTest {
  private static final int OBJECTS = 60;

  private final BacnetPtpRig rig = new BacnetPtpRig();

  @Test
  void aScanSendsTheSameRequestsInLessTime() {
    BacnetPtpRig plain = new BacnetPtpRig();
    int withoutIt = scanMillis(start(plain, "read.ahead=false"), 100);
    int withIt = scanMillis(start(rig), 100);

    assertThat(plain.far.overlaps).isZero();
    assertThat(rig.far.overlaps).isPositive();
    assertThat(rig.device.requests.subList(0, 6)).isEqualTo(plain.device.requests.subList(0, 6));
    // Two requests of over 220 bytes each are hidden behind replies.
    assertThat(withoutIt - withIt).isGreaterThan(2 * 220);
  }

  @ParameterizedTest
  @EnumSource(names = {"UNHEARD", "ACKNOWLEDGED_AND_LOST"})
  void aDeviceThatCannotListenWhileItTalksIsAskedEarlyOnceAndLosesNoPoint(Overlap overlap) {
    rig.far.overlap = overlap;
    start(rig);
    for (int tenths = 0; tenths < 200; tenths++) {
      assertThat(rig.pass(0.1).status()).isEqualTo("OK");
    }
    scanMillis(rig, 100);

    assertThat(rig.far.overlaps).isEqualTo(1);
  }

  @Test
  void onALineWhereFramesCollideItEndsAndNoValueIsWrong() {
    rig.far.overlap = Overlap.COLLIDES;
    scanMillis(start(rig), 100);
    int collisions = rig.far.overlaps;
    scanMillis(rig, 200);

    assertThat(rig.far.overlaps).isPositive().isEqualTo(collisions);
    assertThat(rig.status()).isEqualTo("OK");
  }

  @Test
  void oneLostRequestAfterManyGoodOnesDoesNotEndIt() {
    start(rig);
    millisUntil(rig, () -> rig.far.overlaps == 12);
    rig.far.overlap = Overlap.ACKNOWLEDGED_AND_LOST;
    millisUntil(rig, () -> rig.far.overlaps == 13);
    rig.far.overlap = Overlap.TAKEN;

    millisUntil(rig, () -> rig.far.overlaps == 20);
    assertThat(rig.status()).isEqualTo("OK");
  }

  @Test
  void aWriteWaitsNoLongerThanWithoutItAndIsSentOnce() {
    assertThat(longestWrite("read.ahead=true"))
        .isLessThanOrEqualTo(longestWrite("read.ahead=false") + 40);
  }

  @Test
  void aSwapAtAnyMomentOfAScanGivesEachPointItsOwnValue() {
    start(rig);
    for (int step = 1; step <= 12; step++) {
      int before = rig.far.overlaps;
      millisUntil(rig, () -> rig.far.overlaps > before);
      rig.ports.advanceMillis(step * 60L);
      rig.swapDriver();
      scanMillis(rig, step * 100);
    }
    assertThat(rig.far.connections()).isEqualTo(1);
  }

  @Property(seed = "1", tries = 8, shrinking = ShrinkingMode.OFF)
  void underAnyFaultsNoPointGetsAnothersValueAndNoWriteIsRepeated(@ForAll long seed) {
    Random random = new Random(seed);
    BacnetPtpRig each = start(new BacnetPtpRig()).pass(10);
    for (int step = 0; step < 25; step++) {
      each.far.overlap = Overlap.values()[random.nextInt(12) < 9 ? 0 : 1 + random.nextInt(3)];
      switch (random.nextInt(8)) {
        case 0 -> each.far.acksToLose++;
        case 1 -> each.far.framesToLose++;
        case 2 -> each.swapDriver();
        case 3 -> each.device.delay = Duration.ofMillis(random.nextInt(4500));
        case 4 -> each.device.delay = Duration.ZERO;
        default -> each.write("out", Value.of((double) step));
      }
      each.ports.advanceMillis(random.nextInt(3000));
      for (int i = 1; i < OBJECTS; i++) {
        assertThat(each.shown("p" + i)).matches(i + "\\.0|OFFLINE: .*");
      }
    }
    assertThat(each.far.overlaps).isPositive();
    assertThat(each.device.requests("0F")).doesNotHaveDuplicates();
  }

  private static int longestWrite(String key) {
    int longest = 0;
    for (int phase = 0; phase < 1500; phase += 125) {
      BacnetPtpRig each = start(new BacnetPtpRig(), key);
      scanMillis(each, 100);
      int asked = each.device.requests.size();
      millisUntil(each, () -> each.device.requests.size() > asked);
      each.ports.advanceMillis(phase);
      long write = each.write("out", Value.of(1.0));
      longest = Math.max(longest, millisUntil(each, () -> !each.outcome(write).equals("open")));
      assertThat(each.outcome(write)).isEqualTo("CONFIRMED");
      assertThat(each.pass(3).device.requests("0F")).hasSize(1);
    }
    return longest;
  }

  private static BacnetPtpRig start(BacnetPtpRig rig, String... keys) {
    rig.far.paced = true;
    setValues(rig, 0);
    String rows =
        IntStream.range(1, OBJECTS)
            .mapToObj(i -> "p%d,AV%<d,float32,r\n".formatted(i))
            .collect(Collectors.joining());
    return rig.start(rows + "out,AO1,float32,rw", keys);
  }

  /** From a scan's first request until the values that its last request fetched are shown. */
  private static int scanMillis(BacnetPtpRig rig, int base) {
    awaitScan(rig);
    setValues(rig, base + 5000);
    awaitScan(rig);
    setValues(rig, base);
    int millis = millisUntil(rig, () -> shows(rig, OBJECTS - 1, base));
    millisUntil(rig, () -> IntStream.range(1, OBJECTS).allMatch(i -> shows(rig, i, base)));
    return millis;
  }

  private static void awaitScan(BacnetPtpRig rig) {
    List<String> requests = rig.device.requests;
    int asked = requests.size();
    millisUntil(
        rig, () -> requests.size() > asked && requests.lastIndexOf(requests.get(0)) >= asked);
  }

  /** Fails if the point has a fault, or another's value. */
  private static boolean shows(BacnetPtpRig rig, int point, int base) {
    String shown = rig.shown("p" + point);
    if (shown.equals("never read")) {
      return false;
    }
    double value = Double.parseDouble(shown);
    assertThat(value % 100).isEqualTo(point);
    return value == base + point;
  }

  private static void setValues(BacnetPtpRig rig, int base) {
    for (int i = 1; i < OBJECTS; i++) {
      rig.device.put(2, i, "44 " + ScriptedBacnetDevice.id(0, Float.floatToIntBits(base + i)));
    }
  }

  private static int millisUntil(BacnetPtpRig rig, BooleanSupplier condition) {
    int millis = 0;
    for (; !condition.getAsBoolean(); millis += 10) {
      assertThat(millis).isLessThan(60_000);
      rig.ports.advanceMillis(10);
    }
    return millis;
  }
}
