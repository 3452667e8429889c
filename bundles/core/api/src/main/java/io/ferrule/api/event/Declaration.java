package io.ferrule.api.event;

import io.ferrule.api.point.PointInfo;
import java.time.Duration;
import java.util.List;

/**
 * A driver states all the points of a device. Those that have not changed keep their values, and
 * writes and refreshes that still wait are sent again.
 *
 * @param driver the driver's factory PID
 * @param port the name of the port that it is reached through; empty if it has none
 * @param source which box this is, such as port and unit; when it changes, all values are dropped
 * @param maxAge how old an on-demand value may be before a query has it read again
 * @param timeoutAfter the silence after which the {@code timeout} point rises
 * @param releases whether the device can be told to release a command
 */
public record Declaration(
    String device,
    String driver,
    String port,
    String source,
    List<Point> points,
    Duration maxAge,
    Duration timeoutAfter,
    boolean releases)
    implements Message {

  public Declaration {
    points = List.copyOf(points);
  }

  /** For a device that has no port. */
  public Declaration(
      String device,
      String driver,
      String source,
      List<Point> points,
      Duration maxAge,
      Duration timeoutAfter,
      boolean releases) {
    this(device, driver, "", source, points, maxAge, timeoutAfter, releases);
  }

  /**
   * One point, and how it ages.
   *
   * @param onDemand it is read only in answer to a {@link RefreshRequest}
   */
  public record Point(PointInfo info, boolean onDemand, Duration staleAfter) {}
}
