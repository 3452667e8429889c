package io.ferrule.polling.device;

import io.ferrule.api.event.Sample;
import io.ferrule.api.point.Quality;
import io.ferrule.api.point.Value;
import io.ferrule.polling.Command;
import io.ferrule.polling.FieldPoint;
import io.ferrule.polling.Planner;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A device's points by name, with the points that it refused and the last value written to each.
 */
public final class PointStates<A> {
  private final Map<String, FieldPoint<A>> points = new HashMap<>();
  private final Set<String> refused = new HashSet<>();

  /** Where groups were split though no single point was refused, as at an unmapped gap. */
  private final Set<String> splitPoints = new HashSet<>();

  /** Only for writable points with a write limit. */
  private final Map<String, LastWrite<A>> lastWrites = new HashMap<>();

  /** From when a read can show the last write, for the points that may still be settling. */
  private final Map<String, Long> settledAt = new HashMap<>();

  private final long settle;

  /**
   * The last write of a point.
   *
   * @param readsAs the value that a read returns for it, which may be rounded
   * @param intact the device is known to still hold that value
   */
  private record LastWrite<A>(
      FieldPoint<A> point,
      @Nullable Value value,
      @Nullable Value readsAs,
      long writtenAt,
      boolean intact) {
    LastWrite<A> intactIf(boolean still) {
      return new LastWrite<>(point, value, readsAs, writtenAt, intact && still);
    }
  }

  public PointStates(List<FieldPoint<A>> all, Duration settle) {
    this.settle = settle.toNanos();
    all.forEach(point -> points.put(point.name(), point));
  }

  public Optional<FieldPoint<A>> point(String name) {
    return Optional.ofNullable(points.get(name));
  }

  /** Keeps points that the device has refused out of other points' groups. */
  public List<List<FieldPoint<A>>> plan(Planner<A> planner, List<FieldPoint<A>> wanted) {
    List<FieldPoint<A>> others = new ArrayList<>();
    List<List<FieldPoint<A>>> alone = new ArrayList<>();
    for (FieldPoint<A> point : wanted) {
      if (refused.contains(point.name())) {
        alone.add(List.of(point));
      } else {
        others.add(point);
      }
    }
    List<List<FieldPoint<A>>> groups = new ArrayList<>();
    if (!others.isEmpty()) {
      planner.planReads(others).forEach(group -> addSplit(planner, group, groups));
    }
    groups.addAll(alone);
    return groups;
  }

  public void refused(FieldPoint<A> point) {
    if (refused.add(point.name())) {
      splitPoints.clear();
    }
  }

  public void splitBefore(FieldPoint<A> point) {
    splitPoints.add(point.name());
  }

  public void joinBefore(FieldPoint<A> point) {
    splitPoints.remove(point.name());
  }

  /** Records that a group was answered; true if that was a single point that had been refused. */
  public boolean accepted(List<FieldPoint<A>> group) {
    boolean recovered = group.size() == 1 && refused.remove(group.get(0).name());
    if (recovered) {
      splitPoints.clear();
    }
    return recovered;
  }

  public void sampled(List<Sample> samples) {
    if (refused.isEmpty() && lastWrites.isEmpty()) {
      return;
    }
    for (Sample sample : samples) {
      boolean good = sample.quality() == Quality.GOOD;
      if (good) {
        refused.remove(sample.point());
      }
      lastWrites.computeIfPresent(
          sample.point(),
          (name, last) -> last.intactIf(good && same(last.readsAs(), sample.value())));
    }
  }

  void written(Planner<A> planner, Command<A> command, boolean confirmed, long now) {
    FieldPoint<A> point = command.point();
    lastWrites.replaceAll((name, last) -> last.intactIf(!planner.overlap(last.point(), point)));
    if (point.writeLimit().onChange() || !point.writeLimit().spacing().isZero()) {
      Value readsAs = command.value() == null ? null : planner.readsBackAs(command).orElse(null);
      lastWrites.put(
          point.name(), new LastWrite<>(point, command.value(), readsAs, now, confirmed));
    }
    if (settle > 0) {
      settledAt.put(point.name(), now + settle);
    }
  }

  /** The nanoseconds until all these points can show their last writes; 0 if they can now. */
  public long untilSettled(Collection<String> names, long now) {
    if (settledAt.isEmpty()) {
      return 0;
    }
    return names.stream()
        .map(settledAt::get)
        .filter(Objects::nonNull)
        .mapToLong(at -> Math.max(0, at - now))
        .max()
        .orElse(0);
  }

  /**
   * The samples of a read that began at {@code askedAt}, without those that came too soon after a
   * write.
   */
  public List<Sample> settled(List<Sample> samples, long askedAt) {
    settledAt.values().removeIf(at -> askedAt - at >= 0);
    return settledAt.isEmpty()
        ? samples
        : samples.stream().filter(sample -> !settledAt.containsKey(sample.point())).toList();
  }

  /** A device that was offline may have lost the values written to it. */
  void forgetValues() {
    lastWrites.replaceAll((name, last) -> last.intactIf(false));
  }

  /** Nothing that was learned holds for another device. */
  public void forgetDevice() {
    refused.clear();
    splitPoints.clear();
    lastWrites.clear();
    settledAt.clear();
  }

  /**
   * Whether a write can be skipped: the row is {@code on-change}, the device confirmed the same
   * value, no read has differed since, and nobody else on the port has written to the device.
   */
  public boolean redundant(Planner<A> planner, Command<A> command) {
    LastWrite<A> last = lastWrites.get(command.point().name());
    return command.point().writeLimit().onChange()
        && last != null
        && last.intact()
        && same(last.value(), command.value())
        && !planner.writtenByOthersSince(last.writtenAt());
  }

  /**
   * Whether the row's least time between writes has not yet passed. A release is never too soon.
   */
  public boolean tooSoon(Command<A> command, long now) {
    LastWrite<A> last = lastWrites.get(command.point().name());
    return last != null
        && command.value() != null
        && now - last.writtenAt() < command.point().writeLimit().spacing().toNanos();
  }

  private void addSplit(
      Planner<A> planner, List<FieldPoint<A>> group, List<List<FieldPoint<A>>> groups) {
    int from = 0;
    for (int at = 1; at < group.size() && !splitPoints.isEmpty(); at++) {
      if (splitPoints.contains(group.get(at).name())) {
        groups.addAll(planner.planReads(group.subList(from, at)));
        from = at;
      }
    }
    groups.addAll(
        from == 0 ? List.of(group) : planner.planReads(group.subList(from, group.size())));
  }

  private static boolean same(@Nullable Value one, @Nullable Value other) {
    return one != null && one.equals(other);
  }
}
