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

  /** A refresh request, and those of its points that have not been read since it arrived. */
  private record PendingRefresh(RefreshRequest request, long cameAt, Set<String> missing) {}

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
      refreshes.add(new PendingRefresh(request, now, new LinkedHashSet<>(request.points())));
    }
  }

  public void readBack(FieldPoint<A> point) {
    toReadBack.add(point.name());
  }

  /** A reply counts for every refresh that was already waiting when its request was sent. */
  void received(List<String> points, long askedAt) {
    for (PendingRefresh refresh : refreshes) {
      if (askedAt - refresh.cameAt() >= 0) {
        points.forEach(refresh.missing()::remove);
      }
    }
    points.forEach(toReadBack::remove);
  }

  /** Whether a refresh or a read-back is waiting. */
  boolean wanted() {
    return requested != null || !refreshes.isEmpty() || !toReadBack.isEmpty();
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
    if (requested == null && !toReadBack.isEmpty()) {
      startRequested(toReadBack, null);
      toReadBack.clear();
    }
    while (requested == null && !refreshes.isEmpty()) {
      PendingRefresh refresh = refreshes.remove();
      if (now - refresh.request().deadline() < 0) {
        startRequested(refresh.missing(), refresh);
      }
    }
    return requested;
  }

  private void startRequested(Set<String> names, @Nullable PendingRefresh refresh) {
    List<FieldPoint<A>> points =
        names.stream()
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
