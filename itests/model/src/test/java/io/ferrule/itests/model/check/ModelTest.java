package io.ferrule.itests.model.check;

import static io.ferrule.itests.model.check.Request.NULL;
import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.itests.model.check.History.Cause;
import io.ferrule.itests.model.check.Request.Content;
import io.ferrule.itests.model.sequence.ClientName;
import io.ferrule.itests.model.sequence.Plant;
import io.ferrule.itests.model.sequence.Point;
import io.ferrule.itests.model.sequence.Row;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Each history is good up to a point, where one more event breaks one rule. */
class ModelTest {
  private static final Point SET = Point.parse("a/set");
  private static final Point OUT = Point.parse("a/out");
  private static final Point WORD0 = Point.parse("a/word0");
  private static final Point WORD1 = Point.parse("a/word1");

  private long now;
  private final History history = new History(Plant.parse("plant modbus-tcp ptp"), () -> now);

  @Test
  void aConfirmedWriteMustHaveBeenSent() {
    write(SET, 1, Answer.SUCCESS, 1);
    thenBreaks(Rule.CONFIRMED_WRITE, () -> write(SET, 1, Answer.SUCCESS));
  }

  @Test
  void onChangeMaySpareAWriteUntilAReadingDiffers() {
    Point calm = Point.parse("a/calm");
    write(calm, 1, Answer.SUCCESS, 1);
    write(calm, 1, Answer.SUCCESS);
    pass(1000);
    history.read(0, Map.of(calm, 2));
    read(calm, 2);
    thenBreaks(Rule.CONFIRMED_WRITE, () -> write(calm, 1, Answer.SUCCESS));
  }

  @Test
  void aWriteGoesAtMostOnce() {
    thenBreaks(Rule.REQUESTED_WRITE, () -> write(SET, 1, Answer.SUCCESS, 1, 1));
  }

  @Test
  void aFailedWriteIsNotSent() {
    write(SET, 1, Answer.UNKNOWN, 1);
    thenBreaks(Rule.REQUESTED_WRITE, () -> write(SET, 2, Answer.FAILED, 2));
  }

  @Test
  void aWriteDoesNotGoAfterItsDeadline() {
    write(SET, 1, Answer.ACCEPTED);
    pass(2000);
    thenBreaks(Rule.REQUESTED_WRITE, () -> history.sent(0, SET, 1, true));
  }

  @Test
  void noPartOfARequestWithABadValueIsSent() {
    Point calm = Point.parse("a/calm");
    history.asked(ClientName.TCP, Content.write(calm, List.of(1, Row.ENCODE_LIMIT)));
    thenBreaks(Rule.REQUESTED_WRITE, () -> history.sent(0, calm, 1, true));
  }

  @Test
  void aVerifiedWriteIsRepeatedOnlyToTheSameDevice() {
    Point held = Point.parse("a/held");
    write(held, 1, Answer.SUCCESS, 1);
    history.sent(0, held, 1, true);
    history.interrupted(Cause.MOVE, 0, 2, history.now());
    thenBreaks(Rule.REQUESTED_WRITE, () -> history.sent(2, held, 1, true));
  }

  @Test
  void aLowerPriorityIsHeldBack() {
    command(OUT, 8, 1, Answer.SUCCESS, 1);
    command(OUT, 16, 2, Answer.SUCCESS);
    thenBreaks(Rule.REQUESTED_WRITE, () -> command(OUT, 16, 3, Answer.UNKNOWN, 3));
  }

  @Test
  void oneClientsWritesKeepTheirOrder() {
    write(SET, 1, Answer.ACCEPTED);
    write(SET, 2, Answer.ACCEPTED, 2);
    thenBreaks(Rule.WRITE_ORDER, () -> history.sent(0, SET, 1, true));
  }

  @Test
  void aRowsTimeBetweenWritesIsKept() {
    Point pulse = Point.parse("a/pulse");
    write(pulse, 1, Answer.SUCCESS, 1);
    pass(1000);
    write(pulse, 2, Answer.SUCCESS, 2);
    pass(500);
    thenBreaks(Rule.WRITE_SPACING, () -> write(pulse, 3, Answer.SUCCESS, 3));
  }

  @Test
  void aRampEndsAtItsLastValue() {
    Point ramp = Point.parse("a/ramp");
    write(ramp, 1, Answer.SUCCESS, 1);
    thenBreaks(Rule.LAST_VALUE, () -> write(ramp, 2, Answer.FAILED));
  }

  @Test
  void aRepeatedReleaseMustReachTheDevice() {
    Point object = Point.parse("b/out");
    command(object, 8, 1, Answer.SUCCESS, 1);
    command(object, 8, NULL, Answer.UNKNOWN);
    thenBreaks(Rule.WINNING_VALUE, () -> command(object, 8, NULL, Answer.SUCCESS));
  }

  @Test
  void theLastReleaseWritesTheDefault() {
    Point fan = Point.parse("a/fan");
    command(fan, 8, 1, Answer.SUCCESS, 1);
    command(fan, 8, NULL, Answer.SUCCESS, Row.FAN_DEFAULT);
    command(fan, 8, 2, Answer.SUCCESS, 2);
    thenBreaks(Rule.WINNING_VALUE, () -> command(fan, 8, NULL, Answer.SUCCESS));
  }

  @Test
  void anErrorLeavesTheSlotsAsTheyWere() {
    command(OUT, 8, 1, Answer.UNKNOWN, 1);
    slot8(NULL);
    thenBreaks(Rule.PRIORITY_SLOTS, () -> slot8(1));
  }

  @Test
  void aRestartKeepsTheSlots() {
    command(OUT, 8, 1, Answer.SUCCESS, 1);
    history.interrupted(Cause.RESTART, History.ALL_DEVICES, 0, history.now());
    slot8(1);
    thenBreaks(Rule.PRIORITY_SLOTS, () -> slot8(NULL));
  }

  @Test
  void aPowerCutMayLoseACommandButBringsBackNoFreedSlot() {
    command(OUT, 8, 1, Answer.SUCCESS, 1);
    command(OUT, 8, NULL, Answer.SUCCESS);
    command(OUT, 8, 2, Answer.SUCCESS, 2);
    history.interrupted(Cause.POWER_CUT, History.ALL_DEVICES, 0, history.now());
    slot8(NULL);
    thenBreaks(Rule.PRIORITY_SLOTS, () -> slot8(1));
  }

  @Test
  void aGoodValueIsRecent() {
    history.read(0, Map.of(SET, 1));
    read(SET, 1);
    pass(5000);
    thenBreaks(Rule.GOOD_VALUE, () -> read(SET, 1));
  }

  @Test
  void aGoodValueIsNotThatOfTheOldDevice() {
    history.read(0, Map.of(SET, 1));
    history.interrupted(Cause.MOVE, 0, 2, history.now());
    read(SET, NULL);
    thenBreaks(Rule.GOOD_VALUE, () -> read(SET, 1));
  }

  @Test
  void aClientSeesAWriteThatWasAccepted() {
    history.read(0, Map.of(SET, 0));
    write(SET, 1, Answer.ACCEPTED);
    read(SET, 0);
    thenBreaks(Rule.READ_AFTER_WRITE, () -> history.sent(0, SET, 1, true));
  }

  @Test
  void theHalvesOfACounterComeFromOneReading() {
    history.read(0, Map.of(WORD0, 0, WORD1, 65535));
    history.read(0, Map.of(WORD0, 1, WORD1, 0));
    read(WORD0, 1, 0);
    thenBreaks(Rule.ONE_READING, () -> read(WORD0, 0, 0));
  }

  private void thenBreaks(Rule rule, Runnable event) {
    assertThat(Model.check(history)).as("before the bad event").isEmpty();
    event.run();
    assertThat(Model.check(history)).map(Violation::rule).containsExactly(rule);
  }

  private void pass(int millis) {
    now += History.millis(millis);
  }

  private void write(Point point, int value, Answer answer, int... taken) {
    exchange(ClientName.TCP, Content.write(point, List.of(value)), answer, taken);
  }

  private void command(Point point, int priority, int value, Answer answer, int... taken) {
    exchange(ClientName.BMS, Content.command(point, priority, value), answer, taken);
  }

  /** {@code taken} is what the device takes between the request and its answer. */
  private void exchange(ClientName client, Content content, Answer answer, int... taken) {
    Request request = history.asked(client, content);
    IntStream.of(taken).forEach(value -> history.sent(0, content.points().get(0), value, true));
    history.answered(request, answer, List.of());
  }

  private void read(Point first, Integer... shown) {
    Request request = history.asked(ClientName.TCP, Content.read(first.range(shown.length)));
    history.answered(request, Answer.SUCCESS, List.of(shown));
  }

  private void slot8(int value) {
    List<Integer> slots = new ArrayList<>(Collections.nCopies(PriorityModel.SLOTS, NULL));
    slots.set(7, value);
    history.answered(history.asked(ClientName.BMS, Content.slots(OUT)), Answer.SUCCESS, slots);
  }
}
