package io.ferrule.mapping.value;

import io.ferrule.api.point.Value;
import io.ferrule.mapping.BadInput;
import java.math.BigDecimal;
import java.math.RoundingMode;
import org.jspecify.annotations.Nullable;

/** Converts between {@link Value}s and Java's numbers. */
public final class NumericValues {
  static final NumberRange WHOLE =
      new NumberRange(
          BigDecimal.valueOf(Long.MIN_VALUE), new BigDecimal(Long.toUnsignedString(-1L)));

  private static final double TWO_TO_63 = 0x1p63;
  private static final int MOST_PLAIN_DIGITS = 24;

  private NumericValues() {}

  public static double toDouble(Value value) throws BadInput {
    if (value instanceof Value.Real real) {
      return real.value();
    } else if (value instanceof Value.Int whole) {
      return (double) whole.value();
    } else if (value instanceof Value.Bool bool) {
      return bool.value() ? 1 : 0;
    } else if (value instanceof Value.Unsigned unsigned) {
      // Halved with a sticky low bit, so that it is rounded only once.
      return 2.0 * (double) ((unsigned.bits() >>> 1) | (unsigned.bits() & 1));
    }
    throw new BadInput("the text " + BadInput.quote(value.toString()) + " is not a number");
  }

  /** Rounds to the nearest, halves away from zero; null if 64 bits cannot hold it. */
  public static @Nullable Value toWhole(Value value) throws BadInput {
    if (value instanceof Value.Int || value instanceof Value.Unsigned) {
      return value;
    }
    double real = toDouble(value);
    if (real >= -TWO_TO_63 && real < TWO_TO_63) {
      long cut = (long) real;
      return Value.of(Math.abs(real - (double) cut) < 0.5 ? cut : cut + (long) Math.signum(real));
    }
    boolean unsigned = real >= TWO_TO_63 && real < 2 * TWO_TO_63;
    return unsigned ? Value.ofUnsigned((long) (real - TWO_TO_63) | Long.MIN_VALUE) : null;
  }

  /** Like {@link #toWhole}, and refuses what is then beyond the limits. */
  public static Value wholeWithin(Value value, long least, long most) throws BadInput {
    if (toWhole(value) instanceof Value.Int whole
        && whole.value() >= least
        && whole.value() <= most) {
      return whole;
    }
    throw new BadInput(value + " is outside " + least + " to " + most);
  }

  /** Keeps every digit of a whole number that fits 64 bits. */
  public static Value toValue(BigDecimal number) {
    if (isWhole(number) && WHOLE.contains(new NumberRange(number, number))) {
      long bits = number.longValue();
      return number.signum() < 0 ? Value.of(bits) : Value.ofUnsigned(bits);
    }
    return Value.of(number.doubleValue());
  }

  /** The 64 bits of an {@code Int} or {@code Unsigned}. */
  public static long bits(Value whole) {
    return whole instanceof Value.Unsigned unsigned ? unsigned.bits() : ((Value.Int) whole).value();
  }

  static boolean isWhole(BigDecimal number) {
    return number.scale() <= 0 || number.stripTrailingZeros().scale() <= 0;
  }

  public static boolean isNaN(Value value) {
    return value instanceof Value.Real real && Double.isNaN(real.value());
  }

  /** Without trailing zeros, and without an exponent unless it would be long. */
  public static BigDecimal normalize(BigDecimal number) {
    BigDecimal bare = number.stripTrailingZeros();
    boolean plain = bare.scale() < 0 && bare.precision() - bare.scale() <= MOST_PLAIN_DIGITS;
    return plain ? bare.setScale(0, RoundingMode.UNNECESSARY) : bare;
  }

  public static String print(BigDecimal number) {
    return normalize(number).toString();
  }
}
