package io.ferrule.polling;

import io.ferrule.api.config.Plan;
import io.ferrule.api.config.PlannedRead;
import io.ferrule.api.config.PortUse;
import io.ferrule.api.event.Message;
import io.ferrule.api.point.PointInfo;
import io.ferrule.api.port.Wire;
import io.ferrule.mapping.DeviceRow;
import io.ferrule.mapping.Interval;
import io.ferrule.polling.exponent.ExponentForecast;
import io.ferrule.polling.exponent.ExponentLink;
import io.ferrule.polling.exponent.Exponents;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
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

  /**
   * This plan with the column {@code exponent} applied. The link needs no change: it is given plain
   * reads of values and exponents.
   *
   * @param rows those that the points were made from, by {@code DeviceTable.readWithExponents}
   */
  public DevicePlan<A> withExponents(List<? extends DeviceRow<?>> rows) {
    if (rows.stream().allMatch(row -> row.exponent().isEmpty())) {
      return this;
    }
    Map<String, FieldPoint<A>> byName = new HashMap<>();
    fieldPoints.forEach(point -> byName.put(point.name(), point));
    Map<String, FieldPoint<A>> byPoint = new HashMap<>();
    for (DeviceRow<?> row : rows) {
      row.exponent().map(byName::get).ifPresent(exponent -> byPoint.put(row.name(), exponent));
    }
    Exponents<A> exponents =
        new Exponents<>(
            Map.copyOf(byPoint), points -> forecast.filter(it -> it.canSpan(points)).isPresent());
    return new DevicePlan<>(
        use,
        schedule,
        fieldPoints,
        releases,
        work -> new ExponentLink<>(exponents, work, link),
        forecast.map(driver -> new ExponentForecast<>(driver, exponents)));
  }

  @Override
  public Optional<Plan> asTrial(Consumer<Message> listener) {
    return Optional.of(
        new DevicePlan<>(
            use,
            schedule,
            fieldPoints,
            releases,
            new TrialLinkFactory<>(link, listener),
            forecast));
  }

  boolean isTrial() {
    return link instanceof TrialLinkFactory;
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
