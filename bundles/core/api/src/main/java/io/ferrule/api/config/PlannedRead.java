package io.ferrule.api.config;

import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * One request of a device's read plan.
 *
 * @param request what it asks for, as the protocol's users write it
 * @param points by name within the device
 * @param interval empty if it is read only on demand
 * @param wireTime request, reply and idle gaps, without the device's own delay; zero where the baud
 *     rate is not known
 */
public record PlannedRead(
    String request, List<String> points, Optional<Duration> interval, Duration wireTime) {
  public PlannedRead {
    points = List.copyOf(points);
  }
}
