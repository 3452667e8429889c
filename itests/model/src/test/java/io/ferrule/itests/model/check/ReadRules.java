package io.ferrule.itests.model.check;

import static io.ferrule.itests.model.check.Request.NULL;

import io.ferrule.itests.model.check.History.Reading;
import io.ferrule.itests.model.check.History.Sent;
import io.ferrule.itests.model.check.Request.Service;
import io.ferrule.itests.model.sequence.ClientName;
import io.ferrule.itests.model.sequence.Plant;
import io.ferrule.itests.model.sequence.Point;
import io.ferrule.itests.model.sequence.Row;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What a client may conclude from a value that is served as good, and from a priority array. */
final class ReadRules {
  /** The longest time from a device's reading until the gateway has its reply. */
  private static final long TRANSIT = History.millis(Plant.LATE_REPLY + 100);

  private final History history;
  private final PriorityModel priorities;
  private final List<Violation> found;

  ReadRules(History history, PriorityModel priorities, List<Violation> found) {
    this.history = history;
    this.priorities = priorities;
    this.found = found;
  }

  void check() {
    for (Request request : history.requests) {
      if (request.answer == Answer.SUCCESS && request.content.service() == Service.READ) {
        checkRead(request);
      } else if (request.answer == Answer.SUCCESS && request.content.service() == Service.SLOTS) {
        checkSlots(request);
      }
    }
  }

  private void checkSlots(Request read) {
    Point point = read.content.points().get(0);
    for (int priority = 1; priority <= PriorityModel.SLOTS; priority++) {
      Set<Integer> possible = priorities.slotDuring(point, priority, read);
      if (!possible.contains(read.shown.get(priority - 1))) {
        report(
            read, Rule.PRIORITY_SLOTS, "slot " + priority + " must hold " + History.show(possible));
      }
    }
  }

  private void checkRead(Request read) {
    Map<Integer, List<Reading>> common = new TreeMap<>();
    for (int i = 0; i < read.shown.size(); i++) {
      Point point = read.content.points().get(i);
      int value = read.shown.get(i);
      boolean object = read.client == ClientName.BMS;
      if (value == NULL || (object && showsOwnWrite(read, point, value))) {
        continue;
      }
      if (object && point.row().output()) {
        checkPresentValue(read, point, value);
      }
      List<Reading> sources = sources(read, point, value);
      long written = lastWrite(read, point);
      if (sources.isEmpty()) {
        report(read, Rule.GOOD_VALUE, "the device has not recently reported that " + point);
      } else if (sources.stream().allMatch(source -> source.at() < written)) {
        report(read, Rule.READ_AFTER_WRITE, point + " was read before its last write");
      } else if (point.row().onDemand()) {
        common
            .computeIfAbsent(point.device(), first -> new ArrayList<>(sources))
            .retainAll(sources);
      }
    }
    common.keySet().removeIf(device -> cannotBeReadTogether(read, device));
    if (common.containsValue(List.of())) {
      report(read, Rule.ONE_READING, "the device never reported these values together");
    }
  }

  /**
   * No single reading exists if one of the points is bad. The same holds for a device that refuses
   * a read, answers another and refuses again: it cannot be told from one with a size limit.
   */
  private boolean cannotBeReadTogether(Request read, int device) {
    List<Long> refusals =
        history.refusedReads.stream()
            .filter(each -> each.device() == device && each.at() < read.answered)
            .map(History.RefusedRead::at)
            .toList();
    if (refusals.isEmpty()) {
      return false;
    }
    return read.shown.contains(NULL)
        || history.readings.stream()
            .filter(reading -> reading.device() == device)
            .anyMatch(each -> each.at() > refusals.get(0) && each.at() < Collections.max(refusals));
  }

  /** A BACnet object may show a command that has just succeeded, or the last write-only value. */
  private boolean showsOwnWrite(Request read, Point point, int value) {
    boolean confirmedMeanwhile =
        history
            .requestsFor(Service.COMMAND, point)
            .filter(command -> command.answer == Answer.SUCCESS)
            .filter(command -> command.answered > read.asked && command.answered < read.answered)
            .anyMatch(command -> priorities.winnersWith(command, command.answered).contains(value));
    return confirmedMeanwhile
        || (point.row() == Row.PULSE
            && history.sentTo(point).anyMatch(sent -> sent.value() == value));
  }

  private void checkPresentValue(Request read, Point point, int value) {
    List<Set<Integer>> slots =
        IntStream.rangeClosed(1, PriorityModel.SLOTS)
            .mapToObj(priority -> priorities.slotDuring(point, priority, read))
            .toList();
    if (slots.stream().anyMatch(slot -> !slot.contains(NULL))
        && !priorities.winners(point, priority -> slots.get(priority - 1)).contains(value)) {
      report(read, Rule.PRIORITY_SLOTS, "that is not the winning value of " + point);
    }
  }

  private List<Reading> sources(Request read, Point point, int value) {
    long oldest =
        read.asked - TRANSIT - History.millis(point.row().onDemand() ? Plant.MAX_AGE : Plant.STALE);
    return history.readings.stream()
        .filter(reading -> reading.at() > oldest && reading.at() < read.answered)
        .filter(reading -> reading.values().getOrDefault(point, NULL) == value)
        .filter(reading -> history.ledTo(reading.memory(), point, read.asked, read.answered))
        .toList();
  }

  /** When the device applied the last write that was answered before this read; 0 if never. */
  private long lastWrite(Request read, Point point) {
    return Stream.concat(
            history.requestsFor(Service.WRITE, point), history.requestsFor(Service.COMMAND, point))
        .filter(write -> write.answered < read.asked && write.answer != Answer.FAILED)
        .flatMap(
            write ->
                takenFor(write, point)
                    .filter(sent -> sent.at() < read.asked || !waitedForTurn(write, read))
                    .stream())
        .filter(sent -> history.ledTo(sent.memory(), point, read.answered, read.answered))
        .mapToLong(sent -> appliedAt(sent, read))
        .max()
        .orElse(0);
  }

  /** While a write waits for its turn, reads show what the device still holds. */
  private boolean waitedForTurn(Request write, Request read) {
    long since = read.asked - History.millis(Plant.WRITE_SPACING) - TRANSIT;
    return write.content.points().stream()
        .filter(point -> history.plant.waits(point.row()))
        .flatMap(history::sentTo)
        .anyMatch(sent -> sent.at() > since && sent.at() < read.answered + TRANSIT);
  }

  /** The write on the field line that surely belongs to this request, or came before its answer. */
  private Optional<Sent> takenFor(Request write, Point point) {
    int value = write.valueFor(point);
    long until =
        write.answer != Answer.ACCEPTED
            ? write.answered
            : history.requests.stream()
                .filter(next -> next.asked > write.asked && next.content.values().contains(value))
                .mapToLong(next -> next.asked)
                .reduce(write.asked + History.millis(Plant.WRITE_TIMEOUT), Math::min);
    return history
        .sentTo(point)
        .filter(sent -> sent.taken() && sent.value() == value)
        .filter(sent -> sent.at() > write.asked && sent.at() < until)
        .findFirst();
  }

  /** A gateway that has restarted does not know that the device is still settling. */
  private long appliedAt(Sent sent, Request read) {
    boolean forgotten =
        history.interruptions.stream()
            .anyMatch(
                each ->
                    each.cause().restarts()
                        && each.to() > sent.at()
                        && each.from() < read.answered);
    return sent.at()
        + (history.plant.settles() && !forgotten ? History.millis(Plant.APPLY_DELAY) : 0);
  }

  private void report(Request read, Rule rule, String problem) {
    found.add(
        Violation.at(
            read.answered, rule, read + " gave " + History.show(read.shown) + ", but " + problem));
  }
}
