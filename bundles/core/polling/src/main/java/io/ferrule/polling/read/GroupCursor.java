package io.ferrule.polling.read;

import io.ferrule.polling.FieldPoint;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * Steps through a set of points, one read group at a time. A group that was split stays split if a
 * bad point explains its refusal, or if it is refused a second time.
 */
final class GroupCursor<A> {
  private final List<FieldPoint<A>> points;
  private final Function<List<FieldPoint<A>>, List<List<FieldPoint<A>>>> planner;
  private final List<List<FieldPoint<A>>> groups = new ArrayList<>();

  /** Where this pass has split groups, as long as no bad point explains it. */
  private final List<FieldPoint<A>> unexplainedSplits = new ArrayList<>();

  private boolean secondTry;
  private int cursor;
  private int failures;
  private boolean outdated;

  GroupCursor(
      List<FieldPoint<A>> points,
      Function<List<FieldPoint<A>>, List<List<FieldPoint<A>>>> planner) {
    this.points = points;
    this.planner = planner;
  }

  /**
   * The current group. Groups are planned as late as possible, because the link may still learn the
   * device's limits.
   */
  List<FieldPoint<A>> group() {
    if (groups.isEmpty()) {
      groups.addAll(planner.apply(points));
    }
    return groups.get(cursor);
  }

  /** The group after this one; empty at the last. */
  Optional<List<FieldPoint<A>>> groupAfter() {
    return cursor + 1 < groups.size() ? Optional.of(groups.get(cursor + 1)) : Optional.empty();
  }

  /**
   * Moves to the next group; true if that was the last one, and the cursor is back at the start.
   */
  boolean advance() {
    failures = 0;
    cursor = (cursor + 1) % groups.size();
    return cursor == 0;
  }

  /**
   * Call it after the last group. A passing refusal must not keep values apart that belong
   * together, so groups whose parts were all answered are joined for one more try.
   *
   * @param forgetSplit takes the first point of each part that is joined again
   * @return whether the points are worth reading again, in fewer groups
   */
  boolean rejoin(Consumer<FieldPoint<A>> forgetSplit) {
    secondTry = !secondTry && groups.size() > 1 && (outdated || !unexplainedSplits.isEmpty());
    if (secondTry) {
      unexplainedSplits.forEach(forgetSplit);
    }
    unexplainedSplits.clear();
    if (secondTry || outdated) {
      replan();
    }
    return secondTry;
  }

  /** This group is a single point, and the device has refused it. */
  void pointRefused() {
    unexplainedSplits.clear();
  }

  /** Counts a try of this group that went unanswered, and gives their number. */
  int fail() {
    return ++failures;
  }

  /** Replaces this group, of two points or more, by its halves; gives the second's first point. */
  FieldPoint<A> split() {
    List<FieldPoint<A>> whole = groups.remove(cursor);
    int half = whole.size() / 2;
    groups.addAll(cursor, planner.apply(whole.subList(half, whole.size())));
    groups.addAll(cursor, planner.apply(whole.subList(0, half)));
    failures = 0;
    unexplainedSplits.add(whole.get(half));
    return whole.get(half);
  }

  /** Plans again after the last group, so that groups that were split may be joined. */
  void replanAtEnd() {
    outdated = true;
  }

  /** Forgets the groups, and begins again. */
  void replan() {
    groups.clear();
    outdated = false;
    cursor = 0;
    failures = 0;
  }
}
