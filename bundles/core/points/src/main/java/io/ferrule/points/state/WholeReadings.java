package io.ferrule.points.state;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;

/**
 * Knows which of a device's values belong together. Two halves of a counter that were read at
 * different times give a number that the device never held.
 */
public final class WholeReadings {
  private static final int MAX_REMEMBERED = 64;

  /** The sets of points that one request read in several replies, with its last reply's number. */
  private final Map<Set<PointState>, Long> remembered = new LinkedHashMap<>();

  public static boolean inOneReply(Set<PointState> points) {
    long first = points.isEmpty() ? 0 : points.iterator().next().replyNumber();
    return points.stream().allMatch(state -> state.replyNumber() == first);
  }

  /** Exactly these points have just been read for one request. */
  public void read(Set<PointState> points, long lastReply) {
    if (!inOneReply(points)) {
      remembered.remove(points);
      if (remembered.size() == MAX_REMEMBERED) {
        remembered.remove(remembered.keySet().iterator().next());
      }
      remembered.put(points, lastReply);
    }
  }

  /**
   * Whether their values come from one reply, or from one request for exactly these points. A part
   * of a longer request does not count: the driver may have split it between them.
   */
  public boolean contains(Set<PointState> points) {
    if (inOneReply(points)) {
      return true;
    }
    Long lastReply = remembered.get(points);
    return lastReply != null && points.stream().noneMatch(state -> state.sampledAfter(lastReply));
  }

  void clear() {
    remembered.clear();
  }
}
