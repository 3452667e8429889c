package io.ferrule.itests.model.check;

import io.ferrule.itests.model.sequence.ClientName;
import io.ferrule.itests.model.sequence.Plant;
import io.ferrule.itests.model.sequence.Point;
import io.ferrule.itests.model.sequence.Words;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * All that the clients and the devices saw in one run. Times are nanoseconds from its start, and no
 * two events have the same time.
 *
 * <p>A device's configuration leads to one of several memories: an edit of its port's address, or
 * of its rows' addresses, changes which. It starts with memory 0.
 */
public final class History {
  /** For an interruption that concerns every device. */
  public static final int ALL_DEVICES = -1;

  /**
   * A write that the gateway put on a field line.
   *
   * @param taken false if it was lost or refused
   */
  record Sent(long at, int memory, Point point, int value, boolean taken) {}

  /** The values with which a device answered one read. */
  record Reading(long at, int memory, Map<Point, Integer> values) {
    int device() {
      return values.keySet().iterator().next().device();
    }
  }

  record RefusedRead(long at, int device) {}

  /** What was done to the gateway. */
  public enum Cause {
    SERVER_SWAP,
    /** A swap of the driver, or an edit that leads to the same memory. */
    DRIVER_RESTART,
    /** An edit that leads to another memory. */
    MOVE,
    /** Of the gateway or its point database, also after a kill. */
    RESTART,
    POWER_CUT;

    boolean restarts() {
      return this == RESTART || this == POWER_CUT;
    }
  }

  /** The memory is that of the device afterwards, and counts only for a move. */
  record Interruption(Cause cause, int device, int memory, long from, long to) {
    boolean concerns(Point point) {
      return device == ALL_DEVICES || device == point.device();
    }
  }

  final Plant plant;
  final List<Request> requests = new ArrayList<>();
  final List<Sent> sent = new ArrayList<>();
  final List<Reading> readings = new ArrayList<>();
  final List<Interruption> interruptions = new ArrayList<>();
  final List<RefusedRead> refusedReads = new ArrayList<>();
  final List<Long> fieldFaults = new ArrayList<>();
  private final LongSupplier clock;
  private final long start;
  private long last;

  public History(Plant plant, LongSupplier clock) {
    this.plant = plant;
    this.clock = clock;
    start = clock.getAsLong();
  }

  public long now() {
    last = Math.max(last + 1, clock.getAsLong() - start);
    return last;
  }

  public Request asked(ClientName client, Request.Content content) {
    Request request = new Request(client, content, now());
    requests.add(request);
    return request;
  }

  /** On a serial line, a read that repeats the unanswered one is still that same request. */
  public Request askedAfter(@Nullable Request open, ClientName client, Request.Content content) {
    boolean read = content.service() == Request.Service.READ;
    return read && open != null && content.equals(open.content) ? open : asked(client, content);
  }

  public void answered(Request request, Answer answer, List<Integer> shown) {
    request.answered = now();
    request.answer = answer;
    request.shown = shown;
  }

  public void sent(int memory, Point point, int value, boolean taken) {
    sent.add(new Sent(now(), memory, point, value, taken));
  }

  public void read(int memory, Map<Point, Integer> values) {
    readings.add(new Reading(now(), memory, values));
  }

  public void refusedRead(int device) {
    refusedReads.add(new RefusedRead(now(), device));
  }

  /** A field line has lost, delayed or refused something. */
  public void fieldFault() {
    fieldFaults.add(now());
  }

  /** Records an interruption that ends now. */
  public void interrupted(Cause cause, int device, int memory, long from) {
    interruptions.add(new Interruption(cause, device, memory, from, now()));
  }

  public List<Request> requests() {
    return Collections.unmodifiableList(requests);
  }

  /** Whether the configuration led to this memory at any time in the period. */
  boolean ledTo(int memory, Point point, long from, long to) {
    int current = 0;
    long since = 0;
    for (Interruption move : interruptions) {
      if (move.cause == Cause.MOVE && move.concerns(point)) {
        if (current == memory && since <= to && move.to >= from) {
          return true;
        }
        current = move.memory;
        since = move.from;
      }
    }
    return current == memory && since <= to;
  }

  /** Whether one of these causes both began and ended in the period. */
  boolean interruptedWithin(Point point, long from, long to, Set<Cause> causes) {
    return interruptions.stream()
        .anyMatch(
            each ->
                causes.contains(each.cause)
                    && each.concerns(point)
                    && each.from > from
                    && each.to < to);
  }

  /** The last write to the point that this memory took before the time. */
  Optional<Sent> lastTaken(int memory, Point point, long before) {
    return sentTo(point)
        .filter(each -> each.taken && each.memory == memory && each.at < before)
        .reduce((older, newer) -> newer);
  }

  Stream<Sent> sentTo(Point point) {
    return sent.stream().filter(each -> each.point.equals(point));
  }

  Stream<Request> requestsFor(Request.Service service, Point point) {
    return requests.stream().filter(request -> request.is(service, point));
  }

  static long millis(int count) {
    return count * 1_000_000L;
  }

  static String show(Collection<Integer> values) {
    return values.toString().replace(Integer.toString(Request.NULL), "null");
  }

  /** The events in order, with their times in milliseconds. */
  public List<String> lines(boolean withReadings) {
    Map<Long, String> events = new TreeMap<>();
    for (Request each : requests) {
      events.put(each.asked, each.toString());
      String shown = each.shown.isEmpty() ? "" : " " + show(each.shown);
      events.put(each.answered, "  " + Words.of(each.answer) + shown + " for " + each);
    }
    events.remove(Long.MAX_VALUE);
    for (Sent each : sent) {
      String fate = each.taken ? " takes " : " does not take ";
      events.put(
          each.at,
          "    memory " + each.memory + fate + each.point + " = " + show(List.of(each.value)));
    }
    for (Reading each : withReadings ? readings : List.<Reading>of()) {
      events.put(each.at, "    memory " + each.memory + " reports " + each.values);
    }
    for (Interruption each : interruptions) {
      events.put(each.from, Words.of(each.cause) + " begins");
      events.put(each.to, Words.of(each.cause) + " ends");
    }
    return events.entrySet().stream()
        .map(event -> "%6d %s".formatted(event.getKey() / millis(1), event.getValue()))
        .toList();
  }
}
