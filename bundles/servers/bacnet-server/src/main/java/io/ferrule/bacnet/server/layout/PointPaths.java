package io.ferrule.bacnet.server.layout;

import io.ferrule.api.point.StatusPoint;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** Splits a point's full name, {@code device/name}. */
public final class PointPaths {
  private static final Map<String, StatusPoint> STATUS_POINTS =
      Arrays.stream(StatusPoint.values())
          .collect(Collectors.toMap(point -> point.info().name(), point -> point));

  private PointPaths() {}

  public static String deviceOf(String point) {
    return point.substring(0, point.indexOf('/'));
  }

  /** Which of its device's status points this is; empty for an ordinary point. */
  public static Optional<StatusPoint> statusOf(String point) {
    String own = point.substring(point.indexOf('/') + 1);
    return Optional.ofNullable(STATUS_POINTS.get(own));
  }
}
