package io.ferrule.polling.read;

import io.ferrule.api.event.Bus;
import io.ferrule.api.event.RefreshDone;
import io.ferrule.api.event.RefreshRequest;
import io.ferrule.polling.FieldPoint;
import io.ferrule.polling.Planner;
import io.ferrule.polling.device.PointStates;
import io.ferrule.polling.device.PollSettings;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Decides what a device is asked next: polls, refreshes, and the read-back of a write. */
public final class ReadScheduler<A> {
  static final int MOST_REFRESHES = 256;

  /**
   * Groups to read, and what to do after the last one.
   *
   * @param polled true for a poll, which continues after a group has failed
   * @param ended takes "" after the last group, or the reason why the task was abandoned
   */
  record ReadTask<A>(GroupCursor<A> pass, boolean polled, Consumer<String> ended) {}

  /** A refresh request, and when it arrived. */
  private record PendingRefresh(RefreshRequest request, long cameAt) {}

  private final PointStates<A> pointStates;
  private final Planner<A> planner;
  private final Bus bus;
  private final List<PollCycle<A>> cycles = new ArrayList<>();
  private final Deque<PendingRefresh> refreshes = new ArrayDeque<>();
  private final Set<String> toReadBack = new LinkedHashSet<>();
  private @Nullable ReadTask<A> requested;
  private @Nullable PendingRefresh serving;
  private boolean pollsTurn;

  public ReadScheduler(
      List<FieldPoint<A>> all,
      PollSettings settings,
      PointStates<A> pointStates,
      Planner<A> planner,
      Bus bus,
      long now) {
    this.pointStates = pointStates;
    this.planner = planner;
    this.bus = bus;
    Map<Duration, List<FieldPoint<A>>> byPeriod = new TreeMap<>();
    for (FieldPoint<A> point : all) {
      Optional<Duration> period = settings.intervalOf(point).period();
      if (period.isPresent() && point.info().access().readable()) {
        byPeriod.computeIfAbsent(period.get(), absent -> new ArrayList<>()).add(point);
      }
    }
    byPeriod.forEach((period, points) -> cycles.add(new PollCycle<>(pass(points), period, now)));
  }

  public void add(RefreshRequest request, long now) {
    refreshes.removeIf(refresh -> now - refresh.request().deadline() >= 0);
    if ((serving != null && serving.request().id() == request.id())
        || refreshes.stream().anyMatch(refresh -> refresh.request().id() == request.id())) {
      return;
    }
    if (refreshes.size() >= MOST_REFRESHES) {
      done(request, "too many reads are waiting for this device");
    } else {
      refreshes.add(new PendingRefresh(request, now));
    }
  }

  public void readBack(FieldPoint<A> point) {
    toReadBack.add(point.name());
  }

  /**
   * A reply serves every refresh that was already waiting when its request was sent, if it holds
   * all of that refresh's points. With only some of them, the refresh would mix two readings.
   */
  void received(List<String> points, long askedAt) {
    points.forEach(toReadBack::remove);
    if (refreshes.isEmpty()) {
      return;
    }
    Set<String> read = Set.copyOf(points);
    List<PendingRefresh> served =
        refreshes.stream()
            .filter(
                refresh ->
                    askedAt - refresh.cameAt() >= 0 && read.containsAll(refresh.request().points()))
            .toList();
    refreshes.removeAll(served);
    served.forEach(refresh -> done(refresh.request(), ""));
  }

  /** Whether a refresh or a read-back is waiting, even if it is not due yet. */
  boolean wanted() {
    return requested != null || !refreshes.isEmpty() || !toReadBack.isEmpty();
  }

  /** The nanoseconds until a refresh or a read-back is due, if one is waiting. */
  OptionalLong untilRequested(long now) {
    if (requested != null) {
      return OptionalLong.of(0);
    }
    return Stream.concat(
            toReadBack.stream().map(List::of),
            refreshes.stream().map(refresh -> refresh.request().points()))
        .mapToLong(names -> pointStates.untilSettled(names, now))
        .min();
  }

  OptionalLong nextPollAt() {
    return earliest().map(cycle -> OptionalLong.of(cycle.due())).orElse(OptionalLong.empty());
  }

  /** Polls and other reads take turns, so that neither starves. */
  Optional<ReadTask<A>> next(long now, boolean mayPoll, Consumer<PollCycle<A>> scanned) {
    Optional<PollCycle<A>> due = earliest().filter(cycle -> mayPoll && now - cycle.due() >= 0);
    if (due.isEmpty() || !pollsTurn) {
      ReadTask<A> task = nextRequested(now);
      if (task != null) {
        pollsTurn = true;
        return Optional.of(task);
      }
    }
    pollsTurn = false;
    due.ifPresent(cycle -> cycle.reading(now));
    return due.map(cycle -> new ReadTask<>(cycle.pass(), true, failure -> scanned.accept(cycle)));
  }

  /** Whether this task would be chosen again, because no other has anything to read. */
  boolean continues(ReadTask<A> task, long now) {
    boolean otherPollDue =
        cycles.stream()
            .anyMatch(cycle -> !cycle.pass().equals(task.pass()) && now - cycle.due() >= 0);
    boolean inTime = serving == null || now - serving.request().deadline() < 0;
    return !otherPollDue && (task.polled() ? !wanted() : inTime);
  }

  void replan() {
    cycles.forEach(cycle -> cycle.pass().replan());
    if (requested != null) {
      requested.pass().replan();
    }
  }

  /** After a device was offline, every point must be read again: it may have been replaced. */
  void restartPolls(long now) {
    cycles.forEach(cycle -> cycle.restart(now));
  }

  /** While the device is offline all cycles are made due, so that they take turns as the probe. */
  void makePollsDue(long now) {
    cycles.stream().filter(cycle -> cycle.due() - now > 0).forEach(cycle -> cycle.restart(now));
  }

  public void failAll(String why) {
    if (requested != null) {
      requested.ended().accept(why);
    }
    toReadBack.clear();
    while (!refreshes.isEmpty()) {
      done(refreshes.remove().request(), why);
    }
  }

  private Optional<PollCycle<A>> earliest() {
    return cycles.stream().min((one, other) -> Long.signum(one.due() - other.due()));
  }

  private @Nullable ReadTask<A> nextRequested(long now) {
    if (requested != null && serving != null && now - serving.request().deadline() >= 0) {
      requested.ended().accept("the device could not be read in time");
    }
    if (requested == null) {
      List<String> settled =
          toReadBack.stream()
              .filter(name -> pointStates.untilSettled(List.of(name), now) == 0)
              .toList();
      settled.forEach(toReadBack::remove);
      startRequested(settled, null);
    }
    refreshes.removeIf(refresh -> now - refresh.request().deadline() >= 0);
    for (PendingRefresh refresh : List.copyOf(refreshes)) {
      if (requested == null
          && pointStates.untilSettled(refresh.request().points(), now) == 0
          && refreshes.remove(refresh)) {
        startRequested(refresh.request().points(), refresh);
      }
    }
    return requested;
  }

  private void startRequested(List<String> names, @Nullable PendingRefresh refresh) {
    List<FieldPoint<A>> points =
        names.stream()
            .distinct()
            .flatMap(name -> pointStates.point(name).stream())
            .filter(point -> point.info().access().readable())
            .toList();
    serving = refresh;
    if (points.isEmpty()) {
      endRequested("");
    } else {
      requested = new ReadTask<>(pass(points), false, this::endRequested);
    }
  }

  private void endRequested(String failure) {
    PendingRefresh refresh = serving;
    requested = null;
    serving = null;
    if (refresh != null) {
      done(refresh.request(), failure);
    }
  }

  private void done(RefreshRequest request, String failure) {
    bus.send(new RefreshDone(request.id(), request.device(), failure));
  }

  private GroupCursor<A> pass(List<FieldPoint<A>> points) {
    return new GroupCursor<>(points, wanted -> pointStates.plan(planner, wanted));
  }
}
