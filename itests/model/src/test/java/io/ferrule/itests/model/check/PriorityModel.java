package io.ferrule.itests.model.check;

import static io.ferrule.itests.model.check.Request.NULL;

import io.ferrule.itests.model.check.History.Cause;
import io.ferrule.itests.model.check.History.Interruption;
import io.ferrule.itests.model.check.Request.Service;
import io.ferrule.itests.model.sequence.Plant;
import io.ferrule.itests.model.sequence.Point;
import io.ferrule.itests.model.sequence.Row;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * What the priority slots may hold. A command that succeeds changes its slot, and one that gets an
 * error does not. One that gets no answer leaves both possible.
 */
final class PriorityModel {
  static final int SLOTS = 16;

  /** As a winner: the gateway has nothing to write. */
  static final int NOTHING = -2;

  private final History history;

  PriorityModel(History history) {
    this.history = history;
  }

  /** The values that a slot may hold at a time, leaving aside commands that are answered later. */
  Set<Integer> slot(Point point, int priority, long time) {
    Slot slot = new Slot();
    Map<Long, Runnable> events = new TreeMap<>();
    for (Request command : history.requestsFor(Service.COMMAND, point).toList()) {
      if (command.content.priority() != priority || command.asked > time) {
        continue;
      }
      if (command.answer == Answer.NONE) {
        events.put(
            command.asked, () -> slot.unanswered.put(command.asked, command.valueFor(point)));
      } else if (command.answer == Answer.SUCCESS && command.answered <= time) {
        events.put(command.answered, () -> slot.set(command.valueFor(point), command.asked));
      }
    }
    for (Interruption each : history.interruptions) {
      if (!each.concerns(point) || each.from() > time) {
        continue;
      }
      if (clearsSlots(each.cause())) {
        events.put(each.from(), () -> slot.values.add(NULL));
        if (each.to() < time) {
          events.put(each.to(), () -> slot.set(NULL, each.from()));
        }
      } else if (each.cause() == Cause.POWER_CUT) {
        events.put(each.from(), () -> slot.values.addAll(slot.sinceFreed));
      }
    }
    events.values().forEach(Runnable::run);
    slot.values.addAll(slot.unanswered.values());
    return slot.values;
  }

  /** The values that a slot may show in an answer, with commands in progress meanwhile. */
  Set<Integer> slotDuring(Point point, int priority, Request read) {
    Set<Integer> possible = slot(point, priority, read.asked);
    possible.addAll(slot(point, priority, read.answered));
    history
        .requestsFor(Service.COMMAND, point)
        .filter(each -> each.content.priority() == priority)
        .filter(each -> each.asked < read.answered && each.answered > read.asked)
        .forEach(each -> possible.add(each.valueFor(point)));
    return possible;
  }

  /** The values that may win if the command takes effect at this time. */
  Set<Integer> winnersWith(Request command, long time) {
    Point point = command.content.points().get(0);
    return winners(
        point,
        priority ->
            priority == command.content.priority()
                ? Set.of(command.valueFor(point))
                : slot(point, priority, time));
  }

  Set<Integer> winners(Point point, Function<Integer, Set<Integer>> slots) {
    Set<Integer> winners = new TreeSet<>();
    for (int priority = 1; priority <= SLOTS; priority++) {
      Set<Integer> values = slots.apply(priority);
      values.stream().filter(value -> value != NULL).forEach(winners::add);
      if (!values.contains(NULL)) {
        return winners;
      }
    }
    winners.add(relinquished(point));
    return winners;
  }

  /** Whether no higher slot can be filled. */
  boolean surelyWins(Request command) {
    Point point = command.content.points().get(0);
    return IntStream.range(1, command.content.priority())
        .allMatch(priority -> slotDuring(point, priority, command).equals(Set.of(NULL)));
  }

  /** What the device is sent when the last slot is freed. */
  private int relinquished(Point point) {
    if (point.row() == Row.FAN && !Plant.BASELINE) {
      return Row.FAN_DEFAULT;
    }
    return history.plant.line(point.device()).bacnet() ? NULL : NOTHING;
  }

  private static boolean clearsSlots(Cause cause) {
    return cause == Cause.MOVE || (Plant.BASELINE && cause.restarts());
  }

  private static final class Slot {
    final Set<Integer> values = new TreeSet<>(Set.of(NULL));

    /** A power cut may bring back one of these, but nothing from before the slot was freed. */
    final Set<Integer> sinceFreed = new TreeSet<>(Set.of(NULL));

    /** The values of commands that got no answer, by the time at which they were sent. */
    final TreeMap<Long, Integer> unanswered = new TreeMap<>();

    void set(int value, long askedAt) {
      sinceFreed.addAll(unanswered.headMap(askedAt).values());
      unanswered.headMap(askedAt).clear();
      values.clear();
      values.add(value);
      if (value == NULL) {
        sinceFreed.clear();
      }
      sinceFreed.add(value);
    }
  }
}
