package io.ferrule.polling.exponent;

import io.ferrule.api.event.Sample;
import io.ferrule.api.point.Quality;
import io.ferrule.api.point.Value;
import io.ferrule.polling.FieldPoint;
import io.ferrule.polling.Planner;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Which of a device's points have an exponent, and how their reads are grouped. Immutable.
 *
 * @param byPoint the exponent of each point that has one, by that point's name
 * @param canSpan see {@link Forecast#canSpan}
 */
public record Exponents<A>(
    Map<String, FieldPoint<A>> byPoint, Predicate<List<FieldPoint<A>>> canSpan) {
  /** SunSpec allows 10. A marker such as -32768 is far beyond this, even if no row lists it. */
  private static final int LARGEST = 30;

  /**
   * The driver's groups, without the points that can share a request with their exponent only
   * elsewhere.
   */
  List<List<FieldPoint<A>>> planReads(Planner<A> driver, List<FieldPoint<A>> points) {
    List<List<FieldPoint<A>>> groups = new ArrayList<>();
    for (List<FieldPoint<A>> group : driver.planReads(points)) {
      List<FieldPoint<A>> outside = outside(group);
      if (outside.isEmpty() || oneRequest(driver, group).isPresent()) {
        groups.add(group);
        continue;
      }
      List<FieldPoint<A>> rest = new ArrayList<>(group);
      for (FieldPoint<A> exponent : outside) {
        List<FieldPoint<A>> own =
            group.stream().filter(point -> exponent.equals(byPoint.get(point.name()))).toList();
        if (oneRequest(driver, own).isPresent()) {
          rest.removeAll(own);
          groups.add(own);
        }
      }
      if (!rest.isEmpty()) {
        groups.addAll(driver.planReads(rest));
      }
    }
    return groups;
  }

  /** The exponents that a group needs and does not contain. */
  List<FieldPoint<A>> outside(List<FieldPoint<A>> group) {
    Map<String, FieldPoint<A>> needed = new LinkedHashMap<>();
    for (FieldPoint<A> point : group) {
      FieldPoint<A> exponent = byPoint.get(point.name());
      if (exponent != null) {
        needed.put(exponent.name(), exponent);
      }
    }
    group.forEach(point -> needed.remove(point.name()));
    return List.copyOf(needed.values());
  }

  /** The group with its exponents, if one request can hold them all. */
  Optional<List<FieldPoint<A>>> oneRequest(Planner<A> driver, List<FieldPoint<A>> group) {
    List<FieldPoint<A>> all = Stream.concat(group.stream(), outside(group).stream()).toList();
    List<List<FieldPoint<A>>> planned = driver.planReads(all);
    return planned.size() == 1 ? Optional.of(planned.get(0)) : Optional.of(all).filter(canSpan);
  }

  /** The sample of a value, multiplied by ten to the power of its exponent's sample. */
  static Sample apply(Sample plain, Sample exponent) {
    Value value = plain.value();
    if (plain.quality() != Quality.GOOD || value == null) {
      // A driver may give a value with a fault. Without its exponent that would be wrong.
      return new Sample(plain.point(), null, plain.quality(), plain.reason(), plain.raw());
    }
    Value power = exponent.value();
    if (exponent.quality() != Quality.GOOD || power == null) {
      return fault(plain, exponent, ": " + exponent.reason());
    }
    double places = power.number().map(BigDecimal::doubleValue).orElse(Double.NaN);
    if (places != Math.rint(places) || Math.abs(places) > LARGEST) {
      return fault(
          plain,
          exponent,
          " is %s; expected a whole number from -%s to %2$s".formatted(power, LARGEST));
    }
    Value scaled =
        value
            .number()
            .map(number -> Value.of(number.scaleByPowerOfTen((int) places).doubleValue()))
            .orElse(value);
    return scaled.number().isEmpty() && value.number().isPresent()
        ? fault(plain, exponent, " makes the value too large")
        : Sample.good(plain.point(), scaled, plain.raw());
  }

  private static Sample fault(Sample plain, Sample exponent, String why) {
    return new Sample(
        plain.point(), null, Quality.FAULT, "its exponent " + exponent.point() + why, plain.raw());
  }
}
