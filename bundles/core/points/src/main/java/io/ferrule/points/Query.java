package io.ferrule.points;

import io.ferrule.api.point.Quality;
import io.ferrule.api.point.Reading;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/** A server's wait for fresh readings. */
final class Query {
  private final List<String> points;
  private final long askedAt;
  private final long deadline;
  private final CompletableFuture<List<Reading>> future = new CompletableFuture<>();

  /** Each point that has to be read, and the last reply of its device that is too old for that. */
  private final Map<Slot, Long> needed = new HashMap<>();

  private final Map<Device, String> failures = new HashMap<>();

  Query(List<String> points, List<Slot> due, long askedAt, long deadline) {
    this.points = List.copyOf(points);
    this.askedAt = askedAt;
    this.deadline = deadline;
    due.forEach(slot -> needed.put(slot, slot.device().replies()));
  }

  long deadline() {
    return deadline;
  }

  CompletableFuture<List<Reading>> future() {
    return future;
  }

  /** What an earlier request has read of these points already serves this query too. */
  void shares(List<Slot> slots, long replies) {
    slots.forEach(slot -> needed.merge(slot, replies, Math::min));
  }

  /** The device's points that are still to be read, in the order asked. */
  List<Slot> missing(Device device, Directory directory) {
    return points.stream()
        .map(directory::slot)
        .filter(slot -> slot != null && slot.device() == device && isMissing(slot))
        .distinct()
        .toList();
  }

  void failed(Device device, String why) {
    failures.put(device, why);
  }

  /** A value read for this query is good however long that took; one that was not read is not. */
  List<Reading> judge(Directory directory, long now) {
    List<Reading> readings = directory.read(points, now);
    for (int index = 0; index < points.size(); index++) {
      Slot slot = directory.slot(points.get(index));
      if (slot != null && needed.containsKey(slot)) {
        readings.set(index, isMissing(slot) ? notRead(slot) : slot.unaged());
      } else if (slot != null && slot.onDemand()) {
        readings.set(index, slot.read(askedAt));
      }
    }
    return readings;
  }

  private boolean isMissing(Slot slot) {
    Long tooOld = needed.get(slot);
    return tooOld != null && !slot.sampledAfter(tooOld);
  }

  private Reading notRead(Slot slot) {
    String why = failures.getOrDefault(slot.device(), "the device was not read in time");
    Reading last = slot.unaged();
    return switch (last.quality()) {
      case GOOD -> slot.stale(why);
      case WAITING -> new Reading(last.value(), Quality.WAITING, why, last.readAt(), last.raw());
      case STALE, OFFLINE, FAULT -> last;
    };
  }
}
