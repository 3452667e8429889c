package io.ferrule.s7;

import io.ferrule.api.config.Status;
import io.ferrule.api.port.Lease;
import io.ferrule.api.port.Ports;
import io.ferrule.s7.station.StationPort;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;

/** Runs stations on their ports: one exclusive lease for each port, kept while stations change. */
public final class Stations {
  private static final Duration FINISH_WRITES = Duration.ofSeconds(2);
  private static final Duration GIVE_UP = Duration.ofSeconds(3);

  private final Ports ports;
  private final String holder;
  private final Map<String, StationPort> held = new ConcurrentHashMap<>();
  private volatile Map<String, Station> running = Map.of();
  private boolean closed;

  /** Borrows ports in the name of {@code holder}. */
  public Stations(Ports ports, String holder) {
    this.ports = ports;
    this.holder = holder;
  }

  /**
   * Runs these stations, given by name, and stops all others.
   *
   * @return completes, within three seconds, once the ports that are no longer needed have been
   *     released with a note of each master's link state
   */
  public synchronized CompletableFuture<Void> run(Map<String, Station> stations) {
    running = closed ? Map.of() : Map.copyOf(stations);
    Map<String, Map<Integer, Station>> wanted = new HashMap<>();
    for (Station station : running.values()) {
      wanted
          .computeIfAbsent(station.port(), port -> new HashMap<>())
          .put(station.address(), station);
    }
    List<CompletableFuture<Void>> leaving = new ArrayList<>();
    held.forEach(
        (name, port) -> {
          if (!wanted.containsKey(name)) {
            held.remove(name);
            leaving.add(leave(port));
          }
        });
    wanted.forEach(this::hold);
    return CompletableFuture.allOf(leaving.toArray(CompletableFuture<?>[]::new));
  }

  /** Runs no station from now on, even if a late call asks for some. */
  public synchronized CompletableFuture<Void> close() {
    closed = true;
    return run(Map.of());
  }

  /** A station's status, with the statistics of its port. It may be called on any thread. */
  public Status status(String name) {
    Station station = running.get(name);
    StationPort port = station == null ? null : held.get(station.port());
    return port == null ? new Status(Status.State.WAITING, "not started", Map.of()) : port.status();
  }

  private void hold(String name, Map<Integer, Station> stations) {
    StationPort port = held.get(name);
    if (port == null) {
      Lease lease = ports.exclusive(name, holder);
      port = new StationPort(lease, stations);
      held.put(name, port);
      lease.start(port);
    } else {
      port.change(stations);
    }
  }

  // A lease that has ended already runs no task, so the wait needs a limit from outside its loop.
  private static CompletableFuture<Void> leave(StationPort port) {
    return port.leave(FINISH_WRITES)
        .completeOnTimeout(null, GIVE_UP.toMillis(), TimeUnit.MILLISECONDS)
        .thenRun(port::close);
  }
}
