package io.ferrule.polling.exponent;

import io.ferrule.api.port.Wire;
import io.ferrule.polling.FieldPoint;
import io.ferrule.polling.Forecast;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A driver's forecast, with the requests that exponents add. */
public record ExponentForecast<A>(Forecast<A> driver, Exponents<A> exponents)
    implements Forecast<A> {
  @Override
  public List<List<FieldPoint<A>>> planReads(List<FieldPoint<A>> points) {
    return exponents.planReads(driver, points);
  }

  @Override
  public String request(List<FieldPoint<A>> group) {
    return requests(group).map(driver::request).collect(Collectors.joining(", "));
  }

  @Override
  public Duration wireTime(List<FieldPoint<A>> group, Wire wire) {
    return requests(group)
        .map(request -> driver.wireTime(request, wire))
        .reduce(Duration.ZERO, Duration::plus);
  }

  private Stream<List<FieldPoint<A>>> requests(List<FieldPoint<A>> group) {
    List<FieldPoint<A>> outside = exponents.outside(group);
    Optional<List<FieldPoint<A>>> one =
        outside.isEmpty() ? Optional.of(group) : exponents.oneRequest(driver, group);
    if (one.isPresent()) {
      return one.stream();
    }
    List<List<FieldPoint<A>>> around = driver.planReads(outside);
    return Stream.of(around, List.of(group), around).flatMap(List::stream);
  }
}
