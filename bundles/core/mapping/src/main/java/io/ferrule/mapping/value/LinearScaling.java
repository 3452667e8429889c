package io.ferrule.mapping.value;

import io.ferrule.api.point.Value;
import io.ferrule.mapping.BadInput;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Optional;

/** Engineering value = raw x scale + offset, in decimal, so that 215 x 0.1 is 21.5. */
public record LinearScaling(BigDecimal scale, BigDecimal offset) {
  public static final LinearScaling NONE = new LinearScaling(BigDecimal.ONE, BigDecimal.ZERO);

  public LinearScaling {
    scale = NumericValues.normalize(scale);
    offset = NumericValues.normalize(offset);
  }

  BigDecimal apply(BigDecimal raw) {
    return raw.multiply(scale).add(offset);
  }

  public NumberRange apply(NumberRange raw) {
    return NumberRange.between(apply(raw.min()), apply(raw.max()));
  }

  /** Whether every whole raw value gives a whole number. */
  public boolean keepsWhole() {
    return NumericValues.isWhole(scale) && NumericValues.isWhole(offset);
  }

  public Value toEngineering(Value raw, boolean whole) throws BadInput {
    Optional<BigDecimal> number = raw.number();
    if (number.isEmpty()) {
      return notFinite(raw);
    }
    BigDecimal scaled = apply(number.get());
    Value value = whole ? NumericValues.toValue(scaled) : finite(scaled, raw);
    if (whole && value instanceof Value.Real) {
      throw tooLarge(raw);
    }
    return value;
  }

  public Value toRaw(Value value, boolean whole) throws BadInput {
    Optional<BigDecimal> number = value.number();
    if (number.isEmpty()) {
      return notFinite(value);
    }
    BigDecimal shifted = number.get().subtract(offset);
    return whole
        ? NumericValues.toValue(shifted.divide(scale, 0, RoundingMode.HALF_UP))
        : finite(shifted.divide(scale, MathContext.DECIMAL128), value);
  }

  /** The next engineering value, up or down, that a whole raw value gives. */
  public BigDecimal step(BigDecimal value, boolean up) {
    RoundingMode towards = up == (scale.signum() > 0) ? RoundingMode.CEILING : RoundingMode.FLOOR;
    return apply(value.subtract(offset).divide(scale, 0, towards));
  }

  @Override
  public String toString() {
    return (scale.compareTo(BigDecimal.ONE) == 0 ? "" : " x" + scale)
        + (offset.signum() == 0 ? "" : (offset.signum() > 0 ? " +" : " ") + offset);
  }

  private Value notFinite(Value value) throws BadInput {
    return Value.of(NumericValues.toDouble(value) * scale.signum());
  }

  private static Value finite(BigDecimal number, Value from) throws BadInput {
    double real = number.doubleValue();
    if (Double.isInfinite(real)) {
      throw tooLarge(from);
    }
    return Value.of(real);
  }

  private static BadInput tooLarge(Value value) {
    return new BadInput(value + " is too large once it is scaled");
  }
}
