package io.ferrule.mapping;

import java.math.BigDecimal;

/** The numbers from one to another, both included. */
record Range(BigDecimal min, BigDecimal max) {

  static Range between(BigDecimal one, BigDecimal other) {
    return new Range(one.min(other), one.max(other));
  }

  boolean contains(Range other) {
    return min.compareTo(other.min) <= 0 && max.compareTo(other.max) >= 0;
  }

  @Override
  public String toString() {
    return Numbers.print(min) + " to " + Numbers.print(max);
  }
}
