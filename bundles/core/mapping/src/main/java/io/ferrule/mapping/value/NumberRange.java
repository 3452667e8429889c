package io.ferrule.mapping.value;

import java.math.BigDecimal;

/** The numbers from one to another, both included. */
public record NumberRange(BigDecimal min, BigDecimal max) {

  static NumberRange between(BigDecimal one, BigDecimal other) {
    return new NumberRange(one.min(other), one.max(other));
  }

  boolean contains(NumberRange other) {
    return min.compareTo(other.min) <= 0 && max.compareTo(other.max) >= 0;
  }

  @Override
  public String toString() {
    return NumericValues.print(min) + " to " + NumericValues.print(max);
  }
}
