package io.ferrule.points.database;

import io.ferrule.api.event.RefreshDone;
import io.ferrule.api.event.RefreshRequest;
import io.ferrule.api.point.Reading;
import io.ferrule.points.database.RefreshQuery.DevicePart;
import io.ferrule.points.state.DeviceState;
import io.ferrule.points.state.PointDirectory;
import io.ferrule.points.state.PointState;
import io.ferrule.points.state.WholeReadings;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongSupplier;
import java.util.stream.Stream;

/**
 * The on-demand reads that servers wait for. A query joins a running request if that request covers
 * its points. It asks only after the writes that it must see have ended and settled.
 */
final class RefreshQueue {
  static final int MAX_PER_DEVICE = 64;
  static final int MAX_QUERIES = 1024;
  private static final String TOO_MANY = "too many reads are waiting";

  /** One request to a driver, and the queries that wait for it. */
  private static final class DriverRequest {
    private final RefreshRequest request;
    private final DeviceState device;
    private final Set<PointState> points;
    private final long replies;
    private final List<DevicePart> parts = new ArrayList<>();

    /** An earlier request has some of its points, so not every new sample of them is its own. */
    private final boolean overlaps;

    /** One of its points was written meanwhile, so what it reads may be from before that. */
    private boolean outdatedByWrite;

    DriverRequest(
        long id, DeviceState device, Set<PointState> points, long deadline, boolean overlaps) {
      this.device = device;
      request =
          new RefreshRequest(
              id, device.name(), points.stream().map(PointState::name).toList(), deadline);
      this.points = Set.copyOf(points);
      this.overlaps = overlaps;
      replies = device.replies();
    }
  }

  private final PointDirectory directory;
  private final MessageOutbox outbox;
  private final LongSupplier ids;
  private final Map<Long, DriverRequest> requests = new LinkedHashMap<>();
  private final Set<RefreshQuery> queries = new LinkedHashSet<>();

  /** The parts of queries that wait for a write, and have no request yet. */
  private final Set<DevicePart> behindWrites = new LinkedHashSet<>();

  private boolean closed;

  RefreshQueue(PointDirectory directory, MessageOutbox outbox, LongSupplier ids) {
    this.directory = directory;
    this.outbox = outbox;
    this.ids = ids;
  }

  void add(RefreshQuery query, long now) {
    boolean full = queries.size() >= MAX_QUERIES;
    queries.add(query);
    for (DevicePart part : query.openParts()) {
      if (closed || full) {
        fail(part, closed ? PointDatabase.STOPPED : TOO_MANY);
      } else {
        ask(part, true, now);
      }
    }
    finishIfServed(query, now);
  }

  void done(RefreshDone done, long now) {
    DriverRequest request = requests.get(done.id());
    if (request != null) {
      end(request, done.failure(), done.failure().isEmpty(), now);
    }
  }

  void written(PointState state) {
    for (DriverRequest request : requests.values()) {
      request.outdatedByWrite |= request.points.contains(state);
    }
  }

  /**
   * After a declaration or a roster: ends the requests for devices that were deleted or replaced.
   */
  void recheck(long now) {
    for (DriverRequest request : List.copyOf(requests.values())) {
      if (directory.device(request.device.name()) != request.device) {
        end(request, "", false, now);
      }
    }
  }

  void resend(String device) {
    for (DriverRequest request : requests.values()) {
      if (request.device.name().equals(device)) {
        outbox.send(request.request);
      }
    }
  }

  /** Asks for what waited for a write, and gives the time until the next write has settled. */
  long resume(long now) {
    long next = Long.MAX_VALUE;
    for (DevicePart part : List.copyOf(behindWrites)) {
      part.wanted(directory);
      if (part.waitsForWrite()) {
        continue;
      }
      long left = part.untilSettled(now);
      if (left > 0) {
        next = Math.min(next, left);
      } else {
        behindWrites.remove(part);
        part.failed(RefreshQuery.NOT_IN_TIME);
        ask(part, true, now);
        finishIfServed(part.query(), now);
      }
    }
    return next;
  }

  /** Ends what is overdue, and gives the time until the next is. */
  long expire(long now) {
    for (RefreshQuery query : List.copyOf(queries)) {
      if (now - query.deadline() >= 0) {
        abandon(query, now);
      }
    }
    for (DriverRequest request : List.copyOf(requests.values())) {
      if (now - request.request.deadline() >= 0) {
        end(request, "", false, now);
      }
    }
    return Stream.concat(
            queries.stream().map(RefreshQuery::deadline),
            requests.values().stream().map(request -> request.request.deadline()))
        .mapToLong(deadline -> deadline - now)
        .min()
        .orElse(Long.MAX_VALUE);
  }

  void close(long now) {
    closed = true;
    for (RefreshQuery query : List.copyOf(queries)) {
      query.openParts().forEach(part -> part.failed(PointDatabase.STOPPED));
      abandon(query, now);
    }
    requests.clear();
  }

  /** With {@code mayJoinLarger} false, it shares only a request for exactly the same points. */
  private void ask(DevicePart part, boolean mayJoinLarger, long now) {
    Set<PointState> wanted = part.wanted(directory);
    part.countAfter(Long.MAX_VALUE);
    if (wanted.isEmpty() || now - part.query().deadline() >= 0) {
      part.close(false);
      return;
    }
    if (part.waitsForWrite() || part.untilSettled(now) > 0) {
      part.failed("a write to the device has not finished or settled yet");
      behindWrites.add(part);
      return;
    }
    List<DriverRequest> running =
        requests.values().stream().filter(request -> request.device == part.device()).toList();
    DriverRequest request =
        running.stream()
            .filter(each -> !each.outdatedByWrite && each.points.containsAll(wanted))
            .filter(each -> mayJoinLarger || each.points.size() == wanted.size())
            .findFirst()
            .orElse(null);
    if (request == null && running.size() >= MAX_PER_DEVICE) {
      fail(part, TOO_MANY);
      return;
    }
    if (request == null) {
      boolean overlaps =
          running.stream().anyMatch(each -> !Collections.disjoint(each.points, wanted));
      request =
          new DriverRequest(
              ids.getAsLong(), part.device(), wanted, part.query().deadline(), overlaps);
      requests.put(request.request.id(), request);
      outbox.send(request.request);
    }
    part.device().health().asked(now);
    part.countAfter(request.replies);
    request.parts.add(part);
  }

  /**
   * Ends a driver request. A query with time left asks again if the request was too short-lived,
   * was outdated by a write, or did not read the query's points together.
   */
  private void end(DriverRequest request, String failure, boolean completed, long now) {
    requests.remove(request.request.id());
    boolean late = now - request.request.deadline() >= 0;
    for (DevicePart part : request.parts) {
      boolean together = readTogether(part, request, completed);
      boolean again =
          part.allRead()
              ? !together && (completed || late)
              : late || (completed && request.outdatedByWrite);
      if (!failure.isEmpty()) {
        part.failed(failure);
      }
      if (again && now - part.query().deadline() < 0) {
        ask(part, !part.allRead(), now);
      } else {
        if (together && part.allRead()) {
          part.device().wholeReadings().read(part.readOnDemand(), part.device().replies());
        }
        part.close(together);
      }
      finishIfServed(part.query(), now);
    }
  }

  private boolean readTogether(DevicePart part, DriverRequest request, boolean completed) {
    boolean ownRequest = request.points.equals(part.wanted(directory));
    // A driver that has read every point and has not finished is reading them again, as one group.
    boolean cutShort = !request.overlaps && !part.allRead();
    return (ownRequest && !request.outdatedByWrite && (completed || cutShort))
        || WholeReadings.inOneReply(part.readOnDemand());
  }

  private static void fail(DevicePart part, String why) {
    part.failed(why);
    part.close(false);
  }

  /** Ends a query with what it has. */
  private void abandon(RefreshQuery query, long now) {
    for (DevicePart part : query.openParts()) {
      behindWrites.remove(part);
      boolean together = false;
      for (DriverRequest request : requests.values()) {
        together |= request.parts.remove(part) && readTogether(part, request, false);
      }
      part.close(together);
    }
    finishIfServed(query, now);
  }

  private void finishIfServed(RefreshQuery query, long now) {
    if (query.openParts().isEmpty() && queries.remove(query)) {
      List<Reading> readings = query.finalReadings(directory, now);
      outbox.later(() -> query.future().complete(readings));
    }
  }
}
