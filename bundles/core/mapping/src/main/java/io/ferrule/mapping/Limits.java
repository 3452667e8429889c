package io.ferrule.mapping;

import io.ferrule.api.point.Access;
import io.ferrule.api.point.Value;
import java.math.BigDecimal;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The least and greatest values that may be written to a point, where there are such. */
record Limits(@Nullable BigDecimal min, @Nullable BigDecimal max) {
  static final Limits NONE = new Limits(null, null);

  /** A step that is small beside any limit, and that a float64 can still tell from it. */
  private static final double NUDGE = 1e-9;

  static Limits stated(Cells cells, Decimals decimals) throws BadInput {
    return new Limits(
        cells.optional("min", decimals::parse).orElse(null),
        cells.optional("max", decimals::parse).orElse(null));
  }

  /** The row's {@code min} and {@code max}, narrowed to what the conversion holds. */
  static Limits read(Cells cells, Decimals decimals, Conversion conversion, Access access)
      throws BadInput {
    Limits stated = stated(cells, decimals);
    if (stated.isEmpty()) {
      throw cells.fault("min", cells.text("min") + " is above the max, " + cells.text("max"));
    }
    if (!access.writable()) {
      return NONE;
    }
    if (conversion.type().isText() && !stated.equals(NONE)) {
      throw cells.fault(stated.min == null ? "max" : "min", "text cannot have limits");
    }
    Optional<Range> held = conversion.range();
    if (held.isEmpty()) {
      return stated;
    }
    Limits narrowed = stated.within(held.get(), conversion);
    if (narrowed.isEmpty()) {
      throw cells.fault(
          stated.min == null ? "max" : "min",
          "these limits leave no value to write, as " + conversion + " holds " + held.get());
    }
    return narrowed;
  }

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

  private Limits within(Range held, Conversion conversion) {
    return new Limits(
        Numbers.tidy(min == null ? held.min() : conversion.inwards(min, true).max(held.min())),
        Numbers.tidy(max == null ? held.max() : conversion.inwards(max, false).min(held.max())));
  }

  private boolean isEmpty() {
    return min != null && max != null && min.compareTo(max) > 0;
  }
}
