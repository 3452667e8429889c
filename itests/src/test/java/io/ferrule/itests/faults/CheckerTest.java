package io.ferrule.itests.faults;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.itests.faults.SoakStatistics.Violation;
import io.ferrule.itests.faults.WriteChecker.WriteOutcome;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Shows that the soak detects each kind of violation. */
class CheckerTest {
  private long now;
  private final SoakStatistics statistics = new SoakStatistics();
  private final WriteChecker writeChecker = new WriteChecker(statistics);
  private final PointGroup group =
      new PointGroup(List.of("d/a", "d/b", "d/c"), 24, 1, () -> now, statistics);

  private float[] next(boolean whole) {
    now += PointGroup.TICK.toNanos();
    return group.valuesForReply(whole);
  }

  private void serve(float... values) {
    group.check("master", now, values);
  }

  private void assertOffences(Violation... expected) {
    assertThat(Stream.of(Violation.values()).filter(violation -> statistics.of(violation) > 0))
        .containsExactly(expected);
    assertThat(statistics.violations()).hasSameSizeAs(expected);
  }

  @Test
  void trueValuesAndWritesPass() {
    float[] first = next(true);
    float[] second = next(true);
    serve(first);
    serve(second);
    serve(second);
    float value = writeChecker.nextValue("master", "d/set");
    writeChecker.taken("d/set", value);
    writeChecker.answered(value, WriteOutcome.CONFIRMED);
    writeChecker.answered(writeChecker.nextValue("master", "d/set"), WriteOutcome.NOT_SENT);
    writeChecker.answered(writeChecker.nextValue("master", "d/set"), WriteOutcome.UNKNOWN);
    assertOffences();
  }

  @Test
  void aValueThatIsOffByOneIsWrong() {
    float[] values = next(true);
    serve(values[0], values[1] + 1, values[2]);
    assertOffences(Violation.WRONG);
  }

  @Test
  void theValueOfAnotherPointIsWrong() {
    float[] values = next(true);
    serve(values[1], values[0], values[2]);
    assertOffences(Violation.WRONG);
  }

  @Test
  void valuesOfTwoRepliesAreTorn() {
    float[] first = next(true);
    float[] second = next(true);
    serve(second[0], first[1], first[2]);
    assertOffences(Violation.TORN);
  }

  @Test
  void valuesThatWereAskedForOneByOneNeedNotBeOfOneInstant() {
    float[] first = next(true);
    float[] second = next(false);
    serve(second[0], first[1], first[2]);
    assertOffences();
  }

  @Test
  void aFloatWithWordsOfTwoRepliesIsTorn() {
    int low = Float.floatToIntBits(next(false)[0]) & 0xFFFF;
    float[] values = next(false);
    int high = Float.floatToIntBits(values[0]) & 0xFFFF0000;
    serve(Float.intBitsToFloat(high | low), values[1], values[2]);
    assertOffences(Violation.TORN);
  }

  @Test
  void theLastValuesOfADeadDeviceAreOld() {
    float[] values = next(true);
    now += PointGroup.OLDEST.toNanos() + 1;
    serve(values);
    assertOffences(Violation.OLD);
  }

  @Test
  void valuesThatGoBackAreOld() {
    float[] first = next(true);
    serve(next(true));
    serve(first);
    assertOffences(Violation.OLD);
  }

  @Test
  void aWriteThatArrivesTwiceIsRepeated() {
    float value = writeChecker.nextValue("master", "d/set");
    writeChecker.taken("d/set", value);
    writeChecker.taken("d/set", value);
    assertOffences(Violation.REPEATED);
  }

  @Test
  void aWriteOfAnotherValueIsUnrequested() {
    writeChecker.taken("d/set", -writeChecker.nextValue("master", "d/set"));
    assertOffences(Violation.UNREQUESTED);
  }

  @Test
  void aWriteToAnotherPointIsUnrequested() {
    writeChecker.taken("d/other", writeChecker.nextValue("master", "d/set"));
    assertOffences(Violation.UNREQUESTED);
  }

  @Test
  void aConfirmedWriteMustHaveArrived() {
    writeChecker.answered(writeChecker.nextValue("master", "d/set"), WriteOutcome.CONFIRMED);
    assertOffences(Violation.MISREPORTED);
  }

  @Test
  void aWriteThatArrivedMustNotBeDenied() {
    float value = writeChecker.nextValue("master", "d/set");
    writeChecker.taken("d/set", value);
    writeChecker.answered(value, WriteOutcome.NOT_SENT);
    assertOffences(Violation.MISREPORTED);
  }

  @Test
  void aDeniedWriteMustNotArriveLater() {
    float value = writeChecker.nextValue("master", "d/set");
    writeChecker.answered(value, WriteOutcome.NOT_SENT);
    writeChecker.taken("d/set", value);
    assertOffences(Violation.MISREPORTED);
  }
}
