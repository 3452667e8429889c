package io.ferrule.points.state;

import io.ferrule.api.event.Declaration;
import io.ferrule.api.event.DeviceStatus;
import io.ferrule.api.event.Sample;
import io.ferrule.api.event.Samples;
import io.ferrule.api.point.PointInfo;
import io.ferrule.api.point.Reading;
import io.ferrule.api.point.StatusPoint;
import io.ferrule.api.point.Value;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One field device: its points, its health and its points' priority slots. */
public final class DeviceState {
  private final String name;
  private final String driver;
  private final String port;
  private final String source;
  private final PendingChanges pendingChanges;
  private final DeviceHealth health = new DeviceHealth();
  private final Map<PointState, PointPriorities> priorities = new HashMap<>();
  private final Map<StatusPoint, Value> published = new HashMap<>();
  private final DeviceWriteRules writeRules = new DeviceWriteRules();
  private final WholeReadings wholeReadings = new WholeReadings();
  private String endpoint = "";
  private long repliesAtLastWrite;
  private List<PointState> points = List.of();
  private PointIndex index;
  private long maxAge;
  private boolean releases;
  private long replies;
  private boolean ageing;

  /** While {@code ageing}: no point turns stale before this, so the sweep need not look. */
  private long firstStaleAt;

  DeviceState(Declaration declaration, PendingChanges pendingChanges) {
    name = declaration.device();
    driver = declaration.driver();
    port = declaration.port();
    source = declaration.source();
    this.pendingChanges = pendingChanges;
    index = new PointIndex(name, 0);
  }

  public String name() {
    return name;
  }

  public String driver() {
    return driver;
  }

  public String port() {
    return port;
  }

  public DeviceHealth health() {
    return health;
  }

  long maxAge() {
    return maxAge;
  }

  public boolean releases() {
    return releases;
  }

  /**
   * The number of replies so far. Each point remembers the number of the reply that last sampled
   * it.
   */
  public long replies() {
    return replies;
  }

  PointIndex index() {
    return index;
  }

  /** All that {@link #isSameDevice} compares. */
  String identity() {
    return String.join("\n", driver, port, source);
  }

  boolean isSameDevice(Declaration declaration) {
    return driver.equals(declaration.driver())
        && port.equals(declaration.port())
        && source.equals(declaration.source());
  }

  /** Where its port leads; empty until that is known. It is part of the device's identity. */
  public String endpoint() {
    return endpoint;
  }

  /** Takes note of where its port leads now. False if that is another place than before. */
  boolean staysAt(Optional<String> current) {
    if (endpoint.isEmpty()) {
      endpoint = current.orElse("");
    }
    return current.isEmpty() || current.get().equals(endpoint);
  }

  /** The declaration that it has now. */
  Declaration declaration() {
    return new Declaration(
        name,
        driver,
        port,
        source,
        points.stream().map(PointState::declared).toList(),
        Duration.ofNanos(maxAge),
        health.timeoutAfter(),
        releases);
  }

  public DeviceWriteRules writeRules() {
    return writeRules;
  }

  public WholeReadings wholeReadings() {
    return wholeReadings;
  }

  long repliesAtLastWrite() {
    return repliesAtLastWrite;
  }

  void written(PointState state, long now) {
    repliesAtLastWrite = replies;
    writeRules.written(state.name(), now);
  }

  boolean owns(String fullName) {
    return fullName.length() > name.length()
        && fullName.charAt(name.length()) == '/'
        && fullName.startsWith(name);
  }

  public List<PointInfo> infos() {
    return Stream.concat(
            points.stream().map(PointState::info),
            DeviceHealth.POINTS.stream().map(StatusPoint::info))
        .toList();
  }

  public PointPriorities priorities(PointState state) {
    return priorities.computeIfAbsent(state, absent -> new PointPriorities());
  }

  /** A write without a priority may have replaced the point's winning value. */
  public void overwritten(PointState state) {
    PointPriorities held = priorities.get(state);
    if (held != null) {
      held.overwritten();
    }
  }

  public boolean winnerConfirmed(PointState state, @Nullable Value relinquishDefault) {
    PointPriorities held = priorities.get(state);
    return held != null && held.winnerConfirmed(relinquishDefault);
  }

  public boolean commandPending(PointState state) {
    PointPriorities held = priorities.get(state);
    return held != null && held.anyPending();
  }

  /** See {@link io.ferrule.api.point.Points#settling}. */
  public boolean settling(PointState state) {
    PointPriorities held = priorities.get(state);
    if (state.awaitsReadBack() || held == null || !held.anyPending()) {
      return state.awaitsReadBack();
    }
    boolean mayShowCommand = held.pendingSent() && state.sampledSinceWrite();
    Map.Entry<Integer, Value> winner = held.filled().firstEntry();
    return mayShowCommand || winner == null || !state.readsOtherThan(winner.getValue());
  }

  public Map<Integer, Value> filledPriorities(PointState state) {
    PointPriorities held = priorities.get(state);
    return held == null ? Map.of() : Collections.unmodifiableMap(held.filled());
  }

  /**
   * Applies a declaration, and keeps the state of each point that is unchanged.
   *
   * @param previous this device, or the one that it replaces under the same name, if there was one
   */
  void declare(Declaration declaration, @Nullable DeviceState previous, long now) {
    List<PointInfo> before = previous == null ? List.of() : previous.infos();
    PointIndex nextIndex = new PointIndex(name, declaration.points().size());
    List<PointState> nextPoints = new ArrayList<>(declaration.points().size());
    for (Declaration.Point point : declaration.points()) {
      String pointName = point.info().name();
      if (DeviceHealth.named(pointName) == null && nextIndex.byName(pointName) == null) {
        PointState state = stateFor(point, previous);
        nextIndex.add(state);
        nextPoints.add(state);
      }
    }
    points = nextPoints;
    index = nextIndex;
    wholeReadings.clear();
    maxAge = declaration.maxAge().toNanos();
    releases = declaration.releases();
    health.declared(declaration);
    priorities
        .keySet()
        .removeIf(
            state -> index.byName(state.name()) != state || !state.info().access().writable());
    if (!infos().equals(before) || (previous != null && !previous.port.equals(port))) {
      pendingChanges.deviceChanged(name);
    }
    age(now);
    reportStatusChanges(now);
  }

  public void take(Samples reply, long now) {
    replies++;
    health.sampled(reply.answeredAt());
    for (Sample sample : reply.samples()) {
      PointState state = index.byName(sample.point());
      if (state != null) {
        if (state.take(sample, reply, replies) || state.qualityChanged(now)) {
          pendingChanges.pointChanged(state);
        }
        trackStaleTime(state, now);
      }
    }
    reportStatusChanges(now);
  }

  public void take(DeviceStatus status, long now) {
    if (health.take(status)) {
      points.forEach(state -> state.goOffline(status.reason()));
      // It may come back from a power cut, without what it was sent.
      priorities.values().forEach(PointPriorities::doubt);
      age(now);
    }
    reportStatusChanges(now);
  }

  /** Finds the values that have become stale and the status points that have timed out. */
  void sweep(long now) {
    if (ageing && now - firstStaleAt >= 0) {
      age(now);
    }
    reportStatusChanges(now);
  }

  private PointState stateFor(Declaration.Point point, @Nullable DeviceState previous) {
    PointState old = previous == null ? null : previous.index.byName(point.info().name());
    if (old != null && previous == this && old.redeclare(point)) {
      return old;
    }
    PointState state = new PointState(this, point);
    String offlineReason = health.offlineReason();
    if (offlineReason != null) {
      state.goOffline(offlineReason);
    }
    if (old != null) {
      pendingChanges.pointChanged(state);
    }
    return state;
  }

  private void age(long now) {
    ageing = false;
    for (PointState state : points) {
      if (state.qualityChanged(now)) {
        pendingChanges.pointChanged(state);
      }
      trackStaleTime(state, now);
    }
  }

  private void trackStaleTime(PointState state, long now) {
    if (state.read(now).good() && (!ageing || state.staleAt() - firstStaleAt < 0)) {
      ageing = true;
      firstStaleAt = state.staleAt();
    }
  }

  private void reportStatusChanges(long now) {
    for (StatusPoint point : DeviceHealth.POINTS) {
      Reading reading = health.read(point, now);
      Value value = Objects.requireNonNull(reading.value());
      if (!value.equals(published.put(point, value))) {
        pendingChanges.statusChanged(name + "/" + point.info().name(), reading);
      }
    }
  }
}
