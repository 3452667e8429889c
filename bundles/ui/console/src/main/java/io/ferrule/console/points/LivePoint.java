package io.ferrule.console.points;

import io.ferrule.api.point.PointInfo;
import io.ferrule.api.point.Points;
import io.ferrule.api.point.Reading;
import io.ferrule.api.point.StatusPoint;
import io.ferrule.api.point.Value;
import io.ferrule.console.http.HttpStatusException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A point with its reading.
 *
 * @param name {@code device/name}
 */
public record LivePoint(String name, String device, PointInfo info, Reading reading) {
  private static final Set<String> STATUS =
      Arrays.stream(StatusPoint.values())
          .map(point -> point.info().name())
          .collect(Collectors.toSet());

  /**
   * All points. They are read one device at a time, so that servers never wait long for the
   * database's lock.
   */
  public static List<LivePoint> all(Points points) {
    List<LivePoint> all = new ArrayList<>();
    for (String device : devices(points)) {
      List<PointInfo> infos = points.pointsOf(device);
      List<String> names = infos.stream().map(info -> device + "/" + info.name()).toList();
      List<Reading> readings = points.read(names);
      for (int i = 0; i < infos.size(); i++) {
        all.add(new LivePoint(names.get(i), device, infos.get(i), readings.get(i)));
      }
    }
    return all;
  }

  /** The devices, with {@code meter9} before {@code meter10}. */
  static List<String> devices(Points points) {
    return points.devices().stream().sorted(NaturalOrder::compare).toList();
  }

  static LivePoint of(Points points, String name) throws HttpStatusException {
    PointInfo info =
        points.info(name).orElseThrow(() -> HttpStatusException.missing("point", name));
    String device = name.substring(0, name.indexOf('/'));
    return new LivePoint(name, device, info, points.read(List.of(name)).get(0));
  }

  /**
   * A point's minimum or maximum as text. Empty if there is none, or it is only the end of a
   * float's range.
   */
  public static Optional<String> limit(@Nullable BigDecimal limit) {
    return Optional.ofNullable(limit)
        .filter(it -> Math.abs(it.doubleValue()) < 1e30)
        .map(BigDecimal::toPlainString);
  }

  /**
   * Whether the value is not good. A write-only point does not count, nor does an on-demand point
   * that nobody has asked for.
   */
  public boolean isFaulty(Points points) {
    return info.access().readable()
        && switch (reading.quality()) {
          case GOOD -> false;
          case WAITING, STALE -> !points.readsOnDemand(name);
          case OFFLINE, FAULT -> true;
        };
  }

  public boolean isStatus() {
    return STATUS.contains(info.name());
  }

  /** The value as a number, whatever its quality; NaN if it is none. */
  public double number() {
    if (reading.value() instanceof Value.Real real) {
      return real.value();
    }
    return Optional.ofNullable(reading.value())
        .flatMap(Value::number)
        .map(BigDecimal::doubleValue)
        .orElse(Double.NaN);
  }
}
