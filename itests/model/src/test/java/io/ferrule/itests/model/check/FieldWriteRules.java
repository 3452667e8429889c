package io.ferrule.itests.model.check;

import io.ferrule.itests.model.check.History.Cause;
import io.ferrule.itests.model.check.History.Interruption;
import io.ferrule.itests.model.check.History.Sent;
import io.ferrule.itests.model.check.Request.Service;
import io.ferrule.itests.model.sequence.ClientName;
import io.ferrule.itests.model.sequence.Plant;
import io.ferrule.itests.model.sequence.Point;
import io.ferrule.itests.model.sequence.Row;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Finds, for each write on a field line, a request of its own that allows it. */
final class FieldWriteRules {
  /** From the moment when a driver sends a write until the device has all of its frame. */
  private static final long TRANSIT = History.millis(100);

  private static final Set<Cause> ENDS_VERIFYING =
      EnumSet.complementOf(EnumSet.of(Cause.SERVER_SWAP));

  private final History history;
  private final PriorityModel priorities;
  private final List<Violation> found;

  FieldWriteRules(History history, PriorityModel priorities, List<Violation> found) {
    this.history = history;
    this.priorities = priorities;
    this.found = found;
  }

  void check() {
    for (Point point : Point.ALL) {
      Map<Request, Sent> used = new HashMap<>();
      List<Sent> writes = history.sentTo(point).filter(sent -> !verifies(sent)).toList();
      for (Sent sent : writes) {
        if (!assign(sent, used, new HashSet<>())) {
          report(sent, Rule.REQUESTED_WRITE, "which no request allows");
        }
      }
      checkOrder(writes);
      boolean ramp = point.row() == Row.RAMP && history.plant.waits(Row.RAMP);
      if (ramp || point.row() == Row.PULSE) {
        checkSpacing(writes);
      }
      if (ramp) {
        checkLastValues(point, writes);
      }
    }
  }

  /** Requests can have equal values, so an earlier choice may have to give way. */
  private boolean assign(Sent sent, Map<Request, Sent> used, Set<Request> tried) {
    for (Request request : history.requests) {
      if (allows(request, sent) && tried.add(request)) {
        Sent other = used.get(request);
        if (other == null || assign(other, used, tried)) {
          used.put(request, sent);
          return true;
        }
      }
    }
    return false;
  }

  private boolean allows(Request request, Sent sent) {
    Point point = sent.point();
    boolean command = request.is(Service.COMMAND, point);
    return (command || request.is(Service.WRITE, point))
        && request.acceptable()
        && sent.at() > request.asked
        && sent.at() < deadline(request) + TRANSIT
        && history.ledTo(sent.memory(), point, request.asked, sent.at())
        && fitsAnswer(request, sent)
        && (command
            ? priorities.winnersWith(request, sent.at()).contains(sent.value())
            : request.valueFor(point) == sent.value());
  }

  private static boolean fitsAnswer(Request request, Sent sent) {
    boolean inPart = request.content.points().size() > 1;
    return switch (request.answer) {
      case FAILED -> false;
      case SUCCESS -> sent.at() < request.answered;
      case REJECTED -> sent.at() < request.answered && (inPart || !sent.taken());
      case UNKNOWN -> sent.at() < request.answered + TRANSIT;
      case NONE, ACCEPTED -> true;
    };
  }

  /** A request that comes while its server is being replaced waits for the next one. */
  private long deadline(Request request) {
    long begins = request.asked;
    for (Interruption each : history.interruptions) {
      if (each.device() == History.ALL_DEVICES && each.from() < begins) {
        begins = Math.max(begins, each.to());
      }
    }
    boolean waits =
        request.content.points().stream().map(Point::row).anyMatch(history.plant::waits);
    return begins + History.millis(Plant.WRITE_TIMEOUT + (waits ? Plant.WRITE_SPACING : 0));
  }

  /** A verified row may repeat the value that this same device took last. */
  private boolean verifies(Sent sent) {
    Point point = sent.point();
    if (point.row() != Row.HELD || !history.plant.line(point.device()).modbus()) {
      return false;
    }
    return history
        .lastTaken(sent.memory(), point, sent.at())
        .filter(last -> last.value() == sent.value())
        .filter(last -> !history.interruptedWithin(point, last.at(), sent.at(), ENDS_VERIFYING))
        .isPresent();
  }

  private void checkOrder(List<Sent> writes) {
    Map<ClientName, Request> newest = new EnumMap<>(ClientName.class);
    for (Sent sent : writes) {
      List<Request> causes = history.requests.stream().filter(each -> allows(each, sent)).toList();
      if (causes.size() == 1 && causes.get(0).content.service() == Service.WRITE) {
        Request cause = causes.get(0);
        Request before = newest.put(cause.client, cause);
        if (before != null && before.asked > cause.asked) {
          report(sent, Rule.WRITE_ORDER, "after the newer " + before);
        }
      }
    }
  }

  private void checkSpacing(List<Sent> writes) {
    for (int i = 1; i < writes.size(); i++) {
      Sent before = writes.get(i - 1);
      Sent sent = writes.get(i);
      if (before.taken()
          && sent.at() - before.at() < History.millis(Plant.WRITE_SPACING) - TRANSIT
          && history.interruptions.stream()
              .filter(
                  each -> each.cause() != Cause.SERVER_SWAP && each.cause() != Cause.DRIVER_RESTART)
              .noneMatch(each -> each.to() + TRANSIT > before.at() && each.from() < sent.at())) {
        report(sent, Rule.WRITE_SPACING, "too soon after the write before");
      }
    }
  }

  private void checkLastValues(Point point, List<Sent> writes) {
    for (Request write : history.requestsFor(Service.WRITE, point).toList()) {
      long from = write.asked - History.millis(Plant.STALE);
      long to = deadline(write);
      boolean undisturbed =
          history.fieldFaults.stream().noneMatch(at -> at > from && at < to)
              && history.interruptions.stream()
                  .noneMatch(each -> each.to() > from && each.from() < to)
              && history.requests.stream()
                  .filter(next -> next.asked > write.asked && next.asked < to + TRANSIT)
                  .noneMatch(next -> next.client == write.client || next.is(Service.WRITE, point));
      if (undisturbed
          && write.acceptable()
          && write.content.points().size() == 1
          && writes.stream()
              .filter(sent -> sent.at() < to + TRANSIT)
              .reduce((older, newer) -> newer)
              .filter(last -> last.value() == write.valueFor(point))
              .isEmpty()) {
        found.add(
            Violation.at(to, Rule.LAST_VALUE, "the device does not have the last value, " + write));
      }
    }
  }

  private void report(Sent sent, Rule rule, String problem) {
    String write = sent.point() + " = " + History.show(List.of(sent.value()));
    found.add(Violation.at(sent.at(), rule, "the gateway sent " + write + ", " + problem));
  }
}
