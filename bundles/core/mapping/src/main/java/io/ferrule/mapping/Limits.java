package io.ferrule.mapping;

import io.ferrule.api.point.Value;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** The least and greatest values that may be written to a point, where there are such. */
record Limits(@Nullable BigDecimal min, @Nullable BigDecimal max) {
  static final Limits NONE = new Limits(null, null);

  /** A step that is small beside any limit, and that a float64 can still tell from it. */
  private static final double NUDGE = 1e-9;

  /** An expression has no steps that a limit could be moved to, so each write is checked. */
  void checkRounding(Formula encode, Value value, Value rounded) throws BadInput {
    if (min != null && passes(min, 1, encode, value, rounded)) {
      throw new BadInput("it would be rounded to below the min, " + Numbers.print(min));
    }
    if (max != null && passes(max, -1, encode, value, rounded)) {
      throw new BadInput("it would be rounded to above the max, " + Numbers.print(max));
    }
  }

  /** Whether the limit's own raw value lies between the exact raw value and the rounded one. */
  private static boolean passes(
      BigDecimal limit, int inwards, Formula encode, Value value, Value rounded) {
    try {
      BigDecimal edge = encode.exact(Numbers.toValue(limit)).number().orElseThrow();
      BigDecimal exact = encode.exact(value).number().orElseThrow();
      if (value.number().orElseThrow().compareTo(limit) == 0) {
        double nudge = inwards * NUDGE * Math.max(1, Math.abs(limit.doubleValue()));
        exact = encode.exact(Value.of(limit.doubleValue() + nudge)).number().orElseThrow();
      }
      return exact.compareTo(edge) * rounded.number().orElseThrow().compareTo(edge) < 0;
    } catch (BadInput noRawValueAtTheLimit) {
      return false;
    }
  }

  boolean isEmpty() {
    return min != null && max != null && min.compareTo(max) > 0;
  }
}
