package io.ferrule.itests.swap;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;

/**
 * The results of the masters' requests.
 *
 * @param longestGap between two good answers to the same request
 * @param notes the first requests that went wrong
 */
record LoadStatistics(
    long good,
    long refused,
    long failed,
    long wrong,
    long dropped,
    Duration slowest,
    Duration longestGap,
    List<String> notes) {

  LoadStatistics plus(LoadStatistics other) {
    return new LoadStatistics(
        good + other.good,
        refused + other.refused,
        failed + other.failed,
        wrong + other.wrong,
        dropped + other.dropped,
        Collections.max(List.of(slowest, other.slowest)),
        Collections.max(List.of(longestGap, other.longestGap)),
        Stream.concat(notes.stream(), other.notes.stream()).toList());
  }

  @Override
  public String toString() {
    return "%d good, %d failed, %d wrong, %d writes refused, %d connections dropped"
        .formatted(good, failed, wrong, refused, dropped);
  }
}
