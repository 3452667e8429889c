package io.ferrule.polling;

import io.ferrule.api.event.Bus;
import io.ferrule.api.event.RefreshDone;
import io.ferrule.api.event.RefreshRequest;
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
final class Reads<A> {
  static final int MOST_REFRESHES = 256;

  /**
   * A pass, and what to do when it is through.
   *
   * @param polled failing one of its groups does not end it
   * @param ended takes "" after the last group, or why the pass was given up
   */
  record Errand<A>(Pass<A> pass, boolean polled, Consumer<String> ended) {}

  /** A refresh, and those of its points that no reply has brought since it came. */
  private record Wish(RefreshRequest request, long cameAt, Set<String> missing) {}

  private final Ledger<A> ledger;
  private final Planner<A> planner;
  private final Bus bus;
  private final List<Cycle<A>> cycles = new ArrayList<>();
  private final Deque<Wish> wishes = new ArrayDeque<>();
  private final Set<String> toReadBack = new LinkedHashSet<>();
  private @Nullable Errand<A> asked;
  private @Nullable Wish serving;
  private boolean pollsTurn;

  Reads(
      List<FieldPoint<A>> all,
      PollSettings settings,
      Ledger<A> ledger,
      Planner<A> planner,
      Bus bus,
      long now) {
    this.ledger = ledger;
    this.planner = planner;
    this.bus = bus;
    Map<Duration, List<FieldPoint<A>>> byPeriod = new TreeMap<>();
    for (FieldPoint<A> point : all) {
      Optional<Duration> period = settings.intervalOf(point).period();
      if (period.isPresent() && point.info().access().readable()) {
        byPeriod.computeIfAbsent(period.get(), absent -> new ArrayList<>()).add(point);
      }
    }
    byPeriod.forEach((period, points) -> cycles.add(new Cycle<>(pass(points), period, now)));
  }

  void add(RefreshRequest request, long now) {
    wishes.removeIf(wish -> now - wish.request().deadline() >= 0);
    if ((serving != null && serving.request().id() == request.id())
        || wishes.stream().anyMatch(wish -> wish.request().id() == request.id())) {
      return;
    }
    if (wishes.size() >= MOST_REFRESHES) {
      done(request, "too many reads are waiting for this device");
    } else {
      wishes.add(new Wish(request, now, new LinkedHashSet<>(request.points())));
    }
  }

  void readBack(FieldPoint<A> point) {
    toReadBack.add(point.name());
  }

  /** A reply serves every wish that was there when it was asked for. */
  void brought(List<String> points, long askedAt) {
    for (Wish wish : wishes) {
      if (askedAt - wish.cameAt() >= 0) {
        points.forEach(wish.missing()::remove);
      }
    }
    points.forEach(toReadBack::remove);
  }

  /** Somebody is waiting for a read. */
  boolean wanted() {
    return asked != null || !wishes.isEmpty() || !toReadBack.isEmpty();
  }

  OptionalLong nextPollAt() {
    return earliest().map(cycle -> OptionalLong.of(cycle.due())).orElse(OptionalLong.empty());
  }

  /** Polls and other reads take turns, so that neither starves. */
  Optional<Errand<A>> next(long now, boolean mayPoll, Consumer<Cycle<A>> scanned) {
    Optional<Cycle<A>> due = earliest().filter(cycle -> mayPoll && now - cycle.due() >= 0);
    if (due.isEmpty() || !pollsTurn) {
      Errand<A> errand = nextAsked(now);
      if (errand != null) {
        pollsTurn = true;
        return Optional.of(errand);
      }
    }
    pollsTurn = false;
    due.ifPresent(cycle -> cycle.reading(now));
    return due.map(cycle -> new Errand<>(cycle.pass(), true, failure -> scanned.accept(cycle)));
  }

  /** Whether this errand would be chosen again, as no other has anything to read. */
  boolean goesOn(Errand<A> errand, long now) {
    boolean otherPollDue =
        cycles.stream()
            .anyMatch(cycle -> !cycle.pass().equals(errand.pass()) && now - cycle.due() >= 0);
    boolean inTime = serving == null || now - serving.request().deadline() < 0;
    return !otherPollDue && (errand.polled() ? !wanted() : inTime);
  }

  void replan() {
    cycles.forEach(cycle -> cycle.pass().replan());
    if (asked != null) {
      asked.pass().replan();
    }
  }

  /** After an absence every point has to be read again, and the device may be another. */
  void restartPolls(long now) {
    cycles.forEach(cycle -> cycle.restart(now));
  }

  /** Every polled point is as good as offline, so each cycle offers a probe in its turn. */
  void makePollsDue(long now) {
    cycles.stream().filter(cycle -> cycle.due() - now > 0).forEach(cycle -> cycle.restart(now));
  }

  void failAll(String why) {
    if (asked != null) {
      asked.ended().accept(why);
    }
    toReadBack.clear();
    while (!wishes.isEmpty()) {
      done(wishes.remove().request(), why);
    }
  }

  private Optional<Cycle<A>> earliest() {
    return cycles.stream().min((one, other) -> Long.signum(one.due() - other.due()));
  }

  private @Nullable Errand<A> nextAsked(long now) {
    if (asked != null && serving != null && now - serving.request().deadline() >= 0) {
      asked.ended().accept("the device could not be read in time");
    }
    if (asked == null && !toReadBack.isEmpty()) {
      ask(toReadBack, null);
      toReadBack.clear();
    }
    while (asked == null && !wishes.isEmpty()) {
      Wish wish = wishes.remove();
      if (now - wish.request().deadline() < 0) {
        ask(wish.missing(), wish);
      }
    }
    return asked;
  }

  private void ask(Set<String> names, @Nullable Wish wish) {
    List<FieldPoint<A>> points =
        names.stream()
            .flatMap(name -> ledger.point(name).stream())
            .filter(point -> point.info().access().readable())
            .toList();
    serving = wish;
    if (points.isEmpty()) {
      endAsked("");
    } else {
      asked = new Errand<>(pass(points), false, this::endAsked);
    }
  }

  private void endAsked(String failure) {
    Wish wish = serving;
    asked = null;
    serving = null;
    if (wish != null) {
      done(wish.request(), failure);
    }
  }

  private void done(RefreshRequest request, String failure) {
    bus.send(new RefreshDone(request.id(), request.device(), failure));
  }

  private Pass<A> pass(List<FieldPoint<A>> points) {
    return new Pass<>(points, wanted -> ledger.plan(planner, wanted));
  }
}
