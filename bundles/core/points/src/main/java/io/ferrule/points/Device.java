package io.ferrule.points;

import io.ferrule.api.event.Declaration;
import io.ferrule.api.event.DeviceStatus;
import io.ferrule.api.event.Sample;
import io.ferrule.api.event.Samples;
import io.ferrule.api.point.PointInfo;
import io.ferrule.api.point.Reading;
import io.ferrule.api.point.StatusPoint;
import io.ferrule.api.point.Value;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One box in the field: its points, its health and its priority slots. */
final class Device {
  private final String name;
  private final String driver;
  private final String port;
  private final String source;
  private final News news;
  private final Health health = new Health();
  private final Map<Slot, Priorities> priorities = new HashMap<>();
  private final Map<StatusPoint, Value> announced = new HashMap<>();
  private List<Slot> slots = List.of();
  private SlotIndex index;
  private long maxAge;
  private boolean releases;
  private long replies;
  private boolean ageing;

  /** While {@code ageing}: no point turns stale before this, so the sweep need not look. */
  private long firstStaleAt;

  Device(Declaration declaration, News news) {
    name = declaration.device();
    driver = declaration.driver();
    port = declaration.port();
    source = declaration.source();
    this.news = news;
    index = new SlotIndex(name, 0);
  }

  String name() {
    return name;
  }

  String driver() {
    return driver;
  }

  String port() {
    return port;
  }

  Health health() {
    return health;
  }

  long maxAge() {
    return maxAge;
  }

  boolean releases() {
    return releases;
  }

  /** How many replies have come; a slot remembers the one that last sampled it. */
  long replies() {
    return replies;
  }

  SlotIndex index() {
    return index;
  }

  boolean isSameBox(Declaration declaration) {
    return driver.equals(declaration.driver())
        && port.equals(declaration.port())
        && source.equals(declaration.source());
  }

  boolean owns(String fullName) {
    return fullName.length() > name.length()
        && fullName.charAt(name.length()) == '/'
        && fullName.startsWith(name);
  }

  List<PointInfo> infos() {
    return Stream.concat(
            slots.stream().map(Slot::info), Health.POINTS.stream().map(StatusPoint::info))
        .toList();
  }

  Priorities priorities(Slot slot) {
    return priorities.computeIfAbsent(slot, absent -> new Priorities());
  }

  boolean commandPending(Slot slot) {
    Priorities held = priorities.get(slot);
    return held != null && held.anyPending();
  }

  Map<Integer, Value> filledPriorities(Slot slot) {
    Priorities held = priorities.get(slot);
    return held == null ? Map.of() : Collections.unmodifiableMap(held.filled());
  }

  /**
   * Takes a declaration.
   *
   * @param previous this device, or the box that had its name until now, if there was one
   */
  void declare(Declaration declaration, @Nullable Device previous, long now) {
    List<PointInfo> before = previous == null ? List.of() : previous.infos();
    SlotIndex nextIndex = new SlotIndex(name, declaration.points().size());
    List<Slot> nextSlots = new ArrayList<>(declaration.points().size());
    for (Declaration.Point point : declaration.points()) {
      String pointName = point.info().name();
      if (Health.named(pointName) == null && nextIndex.byName(pointName) == null) {
        Slot slot = slotFor(point, previous);
        nextIndex.add(slot);
        nextSlots.add(slot);
      }
    }
    slots = nextSlots;
    index = nextIndex;
    maxAge = declaration.maxAge().toNanos();
    releases = declaration.releases();
    health.declared(declaration);
    priorities
        .keySet()
        .removeIf(slot -> index.byName(slot.name()) != slot || !slot.info().access().writable());
    if (!infos().equals(before) || (previous != null && !previous.port.equals(port))) {
      news.deviceChanged(name);
    }
    age(now);
    announceStatus(now);
  }

  void take(Samples reply, long now) {
    replies++;
    health.sampled(reply.answeredAt());
    for (Sample sample : reply.samples()) {
      Slot slot = index.byName(sample.point());
      if (slot != null) {
        if (slot.take(sample, reply, replies) || slot.qualityIsNews(now)) {
          news.pointChanged(slot);
        }
        watch(slot, now);
      }
    }
    announceStatus(now);
  }

  void take(DeviceStatus status, long now) {
    if (health.take(status)) {
      slots.forEach(slot -> slot.goOffline(status.reason()));
      age(now);
    }
    announceStatus(now);
  }

  /** Finds the changes that time alone has made. */
  void sweep(long now) {
    if (ageing && now - firstStaleAt >= 0) {
      age(now);
    }
    announceStatus(now);
  }

  private Slot slotFor(Declaration.Point point, @Nullable Device previous) {
    Slot old = previous == null ? null : previous.index.byName(point.info().name());
    if (old != null && previous == this && old.adopt(point)) {
      return old;
    }
    Slot slot = new Slot(this, point);
    String offlineReason = health.offlineReason();
    if (offlineReason != null) {
      slot.goOffline(offlineReason);
    }
    if (old != null) {
      news.pointChanged(slot);
    }
    return slot;
  }

  private void age(long now) {
    ageing = false;
    for (Slot slot : slots) {
      if (slot.qualityIsNews(now)) {
        news.pointChanged(slot);
      }
      watch(slot, now);
    }
  }

  private void watch(Slot slot, long now) {
    if (slot.read(now).good() && (!ageing || slot.staleAt() - firstStaleAt < 0)) {
      ageing = true;
      firstStaleAt = slot.staleAt();
    }
  }

  private void announceStatus(long now) {
    for (StatusPoint point : Health.POINTS) {
      Reading reading = health.read(point, now);
      Value value = Objects.requireNonNull(reading.value());
      if (!value.equals(announced.put(point, value))) {
        news.statusChanged(name + "/" + point.info().name(), reading);
      }
    }
  }
}
