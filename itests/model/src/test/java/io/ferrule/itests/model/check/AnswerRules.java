package io.ferrule.itests.model.check;

import static io.ferrule.itests.model.check.Request.NULL;

import io.ferrule.itests.model.check.History.Sent;
import io.ferrule.itests.model.check.Request.Service;
import io.ferrule.itests.model.sequence.Plant;
import io.ferrule.itests.model.sequence.Point;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What the device must hold when a client is told that its write or command succeeded. */
final class AnswerRules {
  private static final int MEMORIES = 4;

  /** How long a write can stay in progress after its client has stopped listening. */
  private static final long IN_PROGRESS =
      History.millis(Plant.WRITE_TIMEOUT + 2 * Plant.LATE_REPLY);

  private final History history;
  private final PriorityModel priorities;
  private final List<Violation> found;

  AnswerRules(History history, PriorityModel priorities, List<Violation> found) {
    this.history = history;
    this.priorities = priorities;
    this.found = found;
  }

  void check() {
    for (Request request : history.requests) {
      for (Point point : request.content.points()) {
        if (request.answer == Answer.SUCCESS && request.is(Service.WRITE, point)) {
          checkWrite(request, point);
        } else if (request.answer == Answer.SUCCESS && request.is(Service.COMMAND, point)) {
          checkCommand(request, point);
        }
      }
    }
  }

  private void checkWrite(Request write, Point point) {
    int value = write.valueFor(point);
    if (!needNotBeSent(write, point)
        && takenDuring(write, point).noneMatch(sent -> sent.value() == value)) {
      report(write, Rule.CONFIRMED_WRITE, "the device did not get " + point + " = " + value);
    }
  }

  private void checkCommand(Request command, Point point) {
    int value = command.valueFor(point);
    Set<Integer> winners = priorities.winnersWith(command, command.answered);
    if (winners.contains(PriorityModel.NOTHING)
        || takenDuring(command, point).anyMatch(sent -> winners.contains(sent.value()))) {
      return;
    }
    List<Sent> held = heldBefore(command, point).toList();
    if (value != NULL && priorities.surelyWins(command)) {
      if (!needNotBeSent(command, point)) {
        report(command, Rule.CONFIRMED_WRITE, "the device did not get it");
      }
      return;
    }
    List<Sent> latest = Stream.concat(held.stream(), takenDuring(command, point)).toList();
    boolean neverCommanded = latest.isEmpty() && winners.contains(NULL);
    boolean unchanged =
        takenDuring(command, point).findAny().isEmpty()
            && held.stream().anyMatch(last -> winners.contains(last.value()));
    if (!neverCommanded && !unchanged && latest.stream().noneMatch(this::plainWrite)) {
      report(command, Rule.WINNING_VALUE, "the device does not have " + History.show(winners));
    }
  }

  private boolean needNotBeSent(Request write, Point point) {
    boolean onChange = history.plant.onChange(point.row());
    return heldBefore(write, point)
        .filter(last -> last.value() == write.valueFor(point))
        .anyMatch(last -> onChange ? !seenToDiffer(last, write) : repeatsOpenWrite(write, last));
  }

  /** A write without a priority goes past the slots, so the device rightly has its value. */
  private boolean plainWrite(Sent sent) {
    return history
        .requestsFor(Service.WRITE, sent.point())
        .anyMatch(write -> write.asked < sent.at() && write.valueFor(sent.point()) == sent.value());
  }

  /** A repeat may share the result of a write whose success the client has not heard of. */
  private boolean repeatsOpenWrite(Request repeat, Sent sent) {
    Point point = sent.point();
    return repeat.asked - sent.at() < IN_PROGRESS
        && history
            .requestsFor(repeat.content.service(), point)
            .filter(first -> first.asked < sent.at() && first.valueFor(point) == sent.value())
            .anyMatch(first -> first.answer != Answer.SUCCESS || first.answered > repeat.asked);
  }

  /** Whether the gateway has served another value since the device took this one. */
  private boolean seenToDiffer(Sent sent, Request write) {
    Point point = sent.point();
    long settled = sent.at() + History.millis(Plant.LATE_REPLY);
    return history
        .requestsFor(Service.READ, point)
        .filter(read -> read.answer == Answer.SUCCESS)
        .filter(read -> read.asked > settled && read.answered < write.asked)
        .map(read -> read.shown.get(read.content.points().indexOf(point)))
        .anyMatch(shown -> shown != NULL && shown != sent.value());
  }

  private Stream<Sent> takenDuring(Request request, Point point) {
    return history
        .sentTo(point)
        .filter(sent -> sent.taken() && sent.at() > request.asked && sent.at() < request.answered)
        .filter(sent -> history.ledTo(sent.memory(), point, request.asked, request.answered));
  }

  /** The last write that the device took before the request. During a move there can be two. */
  private Stream<Sent> heldBefore(Request request, Point point) {
    return IntStream.range(0, MEMORIES)
        .filter(memory -> history.ledTo(memory, point, request.asked, request.answered))
        .mapToObj(memory -> history.lastTaken(memory, point, request.asked))
        .flatMap(Optional::stream);
  }

  private void report(Request request, Rule rule, String problem) {
    found.add(Violation.at(request.answered, rule, request + " succeeded, but " + problem));
  }
}
