package io.ferrule.points.database;

import io.ferrule.api.event.RefreshDone;
import io.ferrule.api.event.RefreshRequest;
import io.ferrule.api.point.Reading;
import io.ferrule.points.state.DeviceState;
import io.ferrule.points.state.PointDirectory;
import io.ferrule.points.state.PointState;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.LongSupplier;
import java.util.stream.Stream;

/**
 * The on-demand reads that servers wait for. A query joins a running request if that request covers
 * its points.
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
    private final List<RefreshQuery> queries = new ArrayList<>();

    /** One of its points was written meanwhile, so what it reads may be from before that. */
    private boolean outdatedByWrite;

    DriverRequest(long id, List<PointState> points, long deadline) {
      device = points.get(0).device();
      request =
          new RefreshRequest(
              id, device.name(), points.stream().map(PointState::name).toList(), deadline);
      this.points = Set.copyOf(points);
      replies = device.replies();
    }
  }

  private final PointDirectory directory;
  private final MessageOutbox outbox;
  private final LongSupplier ids;
  private final Map<Long, DriverRequest> requests = new LinkedHashMap<>();

  /** Each waiting query, and the driver requests that it waits for. */
  private final Map<RefreshQuery, List<DriverRequest>> queries = new LinkedHashMap<>();

  private boolean closed;

  RefreshQueue(PointDirectory directory, MessageOutbox outbox, LongSupplier ids) {
    this.directory = directory;
    this.outbox = outbox;
    this.ids = ids;
  }

  void add(RefreshQuery query, List<PointState> due, long now) {
    boolean full = queries.size() >= MAX_QUERIES;
    queries.put(query, new ArrayList<>());
    for (DeviceState device : due.stream().map(PointState::device).distinct().toList()) {
      if (closed || full) {
        query.failed(device, closed ? PointDatabase.STOPPED : TOO_MANY);
      } else {
        ask(query, device, now);
      }
    }
    finishIfServed(query, now);
  }

  void done(RefreshDone done, long now) {
    DriverRequest driverRequest = requests.get(done.id());
    if (driverRequest != null) {
      boolean late = now - driverRequest.request.deadline() >= 0;
      end(
          driverRequest,
          done.failure(),
          late || (driverRequest.outdatedByWrite && done.failure().isEmpty()),
          now);
    }
  }

  void written(PointState state) {
    for (DriverRequest driverRequest : requests.values()) {
      driverRequest.outdatedByWrite |= driverRequest.points.contains(state);
    }
  }

  /**
   * After a declaration or a roster: ends the requests for devices that were deleted or replaced.
   */
  void recheck(long now) {
    for (DriverRequest driverRequest : List.copyOf(requests.values())) {
      if (directory.device(driverRequest.device.name()) != driverRequest.device) {
        end(driverRequest, "", false, now);
      }
    }
  }

  void resend(String device) {
    for (DriverRequest driverRequest : requests.values()) {
      if (driverRequest.device.name().equals(device)) {
        outbox.send(driverRequest.request);
      }
    }
  }

  /** Ends what is overdue, and gives the time until the next is. */
  long expire(long now) {
    for (RefreshQuery query : List.copyOf(queries.keySet())) {
      if (now - query.deadline() >= 0) {
        finish(query, now);
      }
    }
    for (DriverRequest driverRequest : List.copyOf(requests.values())) {
      if (now - driverRequest.request.deadline() >= 0) {
        end(driverRequest, "", true, now);
      }
    }
    return Stream.concat(
            queries.keySet().stream().map(RefreshQuery::deadline),
            requests.values().stream().map(driverRequest -> driverRequest.request.deadline()))
        .mapToLong(deadline -> deadline - now)
        .min()
        .orElse(Long.MAX_VALUE);
  }

  void close(long now) {
    closed = true;
    List.copyOf(requests.values()).forEach(each -> end(each, PointDatabase.STOPPED, false, now));
  }

  private void ask(RefreshQuery query, DeviceState device, long now) {
    List<PointState> missing = query.missing(device, directory);
    if (missing.isEmpty() || now - query.deadline() >= 0) {
      return;
    }
    List<DriverRequest> running =
        requests.values().stream().filter(driverRequest -> driverRequest.device == device).toList();
    DriverRequest driverRequest =
        running.stream()
            .filter(each -> !each.outdatedByWrite && each.points.containsAll(missing))
            .findFirst()
            .orElse(null);
    if (driverRequest == null && running.size() >= MAX_PER_DEVICE) {
      query.failed(device, TOO_MANY);
      return;
    }
    if (driverRequest == null) {
      driverRequest = new DriverRequest(ids.getAsLong(), missing, query.deadline());
      requests.put(driverRequest.request.id(), driverRequest);
      outbox.send(driverRequest.request);
    }
    device.health().asked(now);
    query.shares(missing, driverRequest.replies);
    driverRequest.queries.add(query);
    awaited(query).add(driverRequest);
  }

  /**
   * Ends a driver request.
   *
   * @param again whether queries with time left ask again for the points that are still missing
   */
  private void end(DriverRequest driverRequest, String failure, boolean again, long now) {
    requests.remove(driverRequest.request.id());
    for (RefreshQuery query : List.copyOf(driverRequest.queries)) {
      awaited(query).remove(driverRequest);
      if (!failure.isEmpty()) {
        query.failed(driverRequest.device, failure);
      }
      if (again) {
        ask(query, driverRequest.device, now);
      }
      finishIfServed(query, now);
    }
  }

  private List<DriverRequest> awaited(RefreshQuery query) {
    return Objects.requireNonNull(queries.get(query));
  }

  private void finishIfServed(RefreshQuery query, long now) {
    if (awaited(query).isEmpty()) {
      finish(query, now);
    }
  }

  private void finish(RefreshQuery query, long now) {
    awaited(query).forEach(driverRequest -> driverRequest.queries.remove(query));
    queries.remove(query);
    List<Reading> readings = query.finalReadings(directory, now);
    outbox.later(() -> query.future().complete(readings));
  }
}
