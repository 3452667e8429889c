package io.ferrule.mapping.value;

import io.ferrule.api.point.Value;
import io.ferrule.mapping.BadInput;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** The lowest and highest values that may be written to a point; null where there is no limit. */
public record MinMaxLimits(@Nullable BigDecimal min, @Nullable BigDecimal max) {
  public static final MinMaxLimits NONE = new MinMaxLimits(null, null);

  /** A relative step that is tiny, but that a float64 can still represent. */
  private static final double EPSILON = 1e-9;

  /** With an expression the limits cannot be rounded in advance, so each write is checked. */
  void checkRounding(ValueExpression encode, Value value, Value rounded) throws BadInput {
    if (min != null && crossesLimit(min, 1, encode, value, rounded)) {
      throw new BadInput("it would be rounded to below the min, " + NumericValues.print(min));
    }
    if (max != null && crossesLimit(max, -1, encode, value, rounded)) {
      throw new BadInput("it would be rounded to above the max, " + NumericValues.print(max));
    }
  }

  /** Whether the limit's own raw value lies between the exact raw value and the rounded one. */
  private static boolean crossesLimit(
      BigDecimal limit, int inwards, ValueExpression encode, Value value, Value rounded) {
    try {
      BigDecimal edge = encode.exact(NumericValues.toValue(limit)).number().orElseThrow();
      BigDecimal exact = encode.exact(value).number().orElseThrow();
      if (value.number().orElseThrow().compareTo(limit) == 0) {
        double nudge = inwards * EPSILON * Math.max(1, Math.abs(limit.doubleValue()));
        exact = encode.exact(Value.of(limit.doubleValue() + nudge)).number().orElseThrow();
      }
      return exact.compareTo(edge) * rounded.number().orElseThrow().compareTo(edge) < 0;
    } catch (BadInput noRawValueAtTheLimit) {
      return false;
    }
  }

  public boolean isEmpty() {
    return min != null && max != null && min.compareTo(max) > 0;
  }
}
