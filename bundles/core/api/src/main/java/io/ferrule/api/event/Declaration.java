package io.ferrule.api.event;

import io.ferrule.api.point.PointInfo;
import java.time.Duration;
import java.util.List;

/**
 * A driver declares all the points of a device. Points that have not changed keep their values.
 * Writes and refreshes that are still waiting are sent to the driver again.
 *
 * @param driver the driver's factory PID
 * @param port the name of the port that it is reached through; empty if it has none
 * @param source identifies the physical device, such as by port and unit; when it changes, all
 *     values are dropped
 * @param maxAge how old an on-demand value may be before a client's request causes it to be read
 *     again
 * @param timeoutAfter how long the device may be silent before its {@code timeout} point becomes
 *     true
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
   * One point, and the age at which its value becomes stale.
   *
   * @param onDemand it is read only in answer to a {@link RefreshRequest}
   */
  public record Point(PointInfo info, boolean onDemand, Duration staleAfter) {}
}
