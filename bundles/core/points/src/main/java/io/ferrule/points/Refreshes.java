package io.ferrule.points;

import io.ferrule.api.event.RefreshDone;
import io.ferrule.api.event.RefreshRequest;
import io.ferrule.api.point.Reading;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.LongSupplier;
import java.util.stream.Stream;

/** Reads that servers wait for. A query joins a request under way if that covers its points. */
final class Refreshes {
  static final int MOST_FOR_DEVICE = 64;
  static final int MOST_QUERIES = 1024;
  private static final String TOO_MANY = "too many reads are waiting";

  /** One request to a driver, and the queries that wait for it. */
  private static final class Exchange {
    private final RefreshRequest request;
    private final Device device;
    private final Set<Slot> slots;
    private final long replies;
    private final List<Query> queries = new ArrayList<>();

    /** One of its points was written meanwhile, so what it reads may be from before that. */
    private boolean overtaken;

    Exchange(long id, List<Slot> slots, long deadline) {
      device = slots.get(0).device();
      request =
          new RefreshRequest(id, device.name(), slots.stream().map(Slot::name).toList(), deadline);
      this.slots = Set.copyOf(slots);
      replies = device.replies();
    }
  }

  private final Directory directory;
  private final Outbox outbox;
  private final LongSupplier ids;
  private final Map<Long, Exchange> exchanges = new LinkedHashMap<>();

  /** Each waiting query, and the exchanges that it waits for. */
  private final Map<Query, List<Exchange>> queries = new LinkedHashMap<>();

  private boolean closed;

  Refreshes(Directory directory, Outbox outbox, LongSupplier ids) {
    this.directory = directory;
    this.outbox = outbox;
    this.ids = ids;
  }

  void add(Query query, List<Slot> due, long now) {
    boolean full = queries.size() >= MOST_QUERIES;
    queries.put(query, new ArrayList<>());
    for (Device device : due.stream().map(Slot::device).distinct().toList()) {
      if (closed || full) {
        query.failed(device, closed ? Database.STOPPED : TOO_MANY);
      } else {
        ask(query, device, now);
      }
    }
    finishIfServed(query, now);
  }

  void done(RefreshDone done, long now) {
    Exchange exchange = exchanges.get(done.id());
    if (exchange != null) {
      boolean late = now - exchange.request.deadline() >= 0;
      end(exchange, done.failure(), late || (exchange.overtaken && done.failure().isEmpty()), now);
    }
  }

  void written(Slot slot) {
    for (Exchange exchange : exchanges.values()) {
      exchange.overtaken |= exchange.slots.contains(slot);
    }
  }

  /** After a declaration or a roster: ends the requests for boxes that are gone. */
  void recheck(long now) {
    for (Exchange exchange : List.copyOf(exchanges.values())) {
      if (directory.device(exchange.device.name()) != exchange.device) {
        end(exchange, "", false, now);
      }
    }
  }

  void resend(String device) {
    for (Exchange exchange : exchanges.values()) {
      if (exchange.device.name().equals(device)) {
        outbox.send(exchange.request);
      }
    }
  }

  /** Ends what is overdue, and gives the time until the next is. */
  long expire(long now) {
    for (Query query : List.copyOf(queries.keySet())) {
      if (now - query.deadline() >= 0) {
        finish(query, now);
      }
    }
    for (Exchange exchange : List.copyOf(exchanges.values())) {
      if (now - exchange.request.deadline() >= 0) {
        end(exchange, "", true, now);
      }
    }
    return Stream.concat(
            queries.keySet().stream().map(Query::deadline),
            exchanges.values().stream().map(exchange -> exchange.request.deadline()))
        .mapToLong(deadline -> deadline - now)
        .min()
        .orElse(Long.MAX_VALUE);
  }

  void close(long now) {
    closed = true;
    List.copyOf(exchanges.values()).forEach(each -> end(each, Database.STOPPED, false, now));
  }

  private void ask(Query query, Device device, long now) {
    List<Slot> missing = query.missing(device, directory);
    if (missing.isEmpty() || now - query.deadline() >= 0) {
      return;
    }
    List<Exchange> running =
        exchanges.values().stream().filter(exchange -> exchange.device == device).toList();
    Exchange exchange =
        running.stream()
            .filter(each -> !each.overtaken && each.slots.containsAll(missing))
            .findFirst()
            .orElse(null);
    if (exchange == null && running.size() >= MOST_FOR_DEVICE) {
      query.failed(device, TOO_MANY);
      return;
    }
    if (exchange == null) {
      exchange = new Exchange(ids.getAsLong(), missing, query.deadline());
      exchanges.put(exchange.request.id(), exchange);
      outbox.send(exchange.request);
    }
    device.health().asked(now);
    query.shares(missing, exchange.replies);
    exchange.queries.add(query);
    awaited(query).add(exchange);
  }

  /**
   * Ends an exchange.
   *
   * @param again queries that have time left ask anew for what it did not bring
   */
  private void end(Exchange exchange, String failure, boolean again, long now) {
    exchanges.remove(exchange.request.id());
    for (Query query : List.copyOf(exchange.queries)) {
      awaited(query).remove(exchange);
      if (!failure.isEmpty()) {
        query.failed(exchange.device, failure);
      }
      if (again) {
        ask(query, exchange.device, now);
      }
      finishIfServed(query, now);
    }
  }

  private List<Exchange> awaited(Query query) {
    return Objects.requireNonNull(queries.get(query));
  }

  private void finishIfServed(Query query, long now) {
    if (awaited(query).isEmpty()) {
      finish(query, now);
    }
  }

  private void finish(Query query, long now) {
    awaited(query).forEach(exchange -> exchange.queries.remove(query));
    queries.remove(query);
    List<Reading> readings = query.judge(directory, now);
    outbox.later(() -> query.future().complete(readings));
  }
}
