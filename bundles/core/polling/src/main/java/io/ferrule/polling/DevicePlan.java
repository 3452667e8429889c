package io.ferrule.polling;

import io.ferrule.api.config.Plan;
import io.ferrule.api.config.PlannedRead;
import io.ferrule.api.config.PortUse;
import io.ferrule.api.point.PointInfo;
import io.ferrule.api.port.Wire;
import io.ferrule.mapping.Interval;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * A device's checked configuration.
 *
 * @param <A> the driver's address
 * @param use its port and address, which also identify the source of its values
 * @param releases whether a command can be released
 * @param link creates the link and takes its lease, each time the device is started
 * @param forecast empty if the driver shows no read plan
 */
public record DevicePlan<A>(
    PortUse use,
    Schedule schedule,
    List<FieldPoint<A>> fieldPoints,
    boolean releases,
    Function<Work<A>, Link<A>> link,
    Optional<Forecast<A>> forecast)
    implements Plan {

  public DevicePlan {
    fieldPoints = List.copyOf(fieldPoints);
  }

  /** A device that shows no read plan. */
  public DevicePlan(
      PortUse use,
      Schedule schedule,
      List<FieldPoint<A>> fieldPoints,
      boolean releases,
      Function<Work<A>, Link<A>> link) {
    this(use, schedule, fieldPoints, releases, link, Optional.empty());
  }

  @Override
  public Optional<PortUse> portUse() {
    return Optional.of(use);
  }

  @Override
  public List<PointInfo> points() {
    return fieldPoints.stream().map(FieldPoint::info).toList();
  }

  @Override
  public List<PlannedRead> reads(Wire wire) {
    return groups().stream()
        .map(
            group ->
                new PlannedRead(
                    forecast.orElseThrow().request(group),
                    group.stream().map(FieldPoint::name).toList(),
                    schedule.settings().intervalOf(group.get(0)).period(),
                    forecast.orElseThrow().wireTime(group, wire)))
        .toList();
  }

  /** The groups of each interval, before the device has refused any. */
  List<List<FieldPoint<A>>> groups() {
    if (forecast.isEmpty()) {
      return List.of();
    }
    Map<Interval, List<FieldPoint<A>>> byInterval =
        fieldPoints.stream()
            .filter(point -> point.info().access().readable())
            .collect(
                Collectors.groupingBy(
                    schedule.settings()::intervalOf, LinkedHashMap::new, Collectors.toList()));
    return byInterval.values().stream()
        .flatMap(points -> forecast.get().planReads(points).stream())
        .toList();
  }
}
