package io.ferrule.api.point;

import java.math.BigDecimal;
import java.util.Optional;

/** An engineering value. {@code toString} gives the form shown to people. */
public sealed interface Value {

  static Value of(boolean value) {
    return value ? Bool.TRUE : Bool.FALSE;
  }

  static Value of(long value) {
    return new Int(value);
  }

  static Value of(double value) {
    return new Real(value);
  }

  static Value of(String value) {
    return new Text(value);
  }

  /**
   * Converts a float to the double that prints the same. So 0.1f gives 0.1, which passes a limit of
   * 0.1 and converts back to the same float.
   */
  static Value ofFloat(float value) {
    if (value == (int) value && Math.abs(value) < 1 << 24) {
      return new Real(value);
    }
    double printed = Double.parseDouble(Float.toString(value));
    return new Real((float) printed == value ? printed : value);
  }

  /** Reads all 64 bits as an unsigned number. */
  static Value ofUnsigned(long bits) {
    return bits >= 0 ? new Int(bits) : new Unsigned(bits);
  }

  /** The number with every digit; 0 or 1 for a bool; empty for text, NaN and infinity. */
  Optional<BigDecimal> number();

  /** On or off. */
  record Bool(boolean value) implements Value {
    private static final Bool TRUE = new Bool(true);
    private static final Bool FALSE = new Bool(false);

    @Override
    public Optional<BigDecimal> number() {
      return Optional.of(value ? BigDecimal.ONE : BigDecimal.ZERO);
    }

    @Override
    public String toString() {
      return Boolean.toString(value);
    }
  }

  /** A whole number. */
  record Int(long value) implements Value {
    @Override
    public Optional<BigDecimal> number() {
      return Optional.of(BigDecimal.valueOf(value));
    }

    @Override
    public String toString() {
      return Long.toString(value);
    }
  }

  /** A whole number from 2^63 to 2^64 - 1, which {@link Int} cannot hold. */
  record Unsigned(long bits) implements Value {
    @Override
    public Optional<BigDecimal> number() {
      return Optional.of(new BigDecimal(toString()));
    }

    @Override
    public String toString() {
      return Long.toUnsignedString(bits);
    }
  }

  /** A number with a fraction. */
  record Real(double value) implements Value {
    @Override
    public Optional<BigDecimal> number() {
      return Double.isFinite(value) ? Optional.of(BigDecimal.valueOf(value)) : Optional.empty();
    }

    @Override
    public String toString() {
      return Double.toString(value);
    }
  }

  /** Text. It comes from outside, so escape it before showing it. */
  record Text(String value) implements Value {
    @Override
    public Optional<BigDecimal> number() {
      return Optional.empty();
    }

    @Override
    public String toString() {
      return value;
    }
  }
}
