package io.ferrule.mapping;

import io.ferrule.api.point.Value;
import io.ferrule.api.point.ValueType;
import io.ferrule.mapping.codec.ValueCodec;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/**
 * Converts between a value's bytes and its engineering value, by type, byte order, bits, scaling,
 * and the row's missing values, states and expressions. It is immutable. A value that does not fit
 * is refused, never clamped or wrapped. A fraction that is stored as an integer is rounded to the
 * nearest, halves away from zero.
 */
public final class Conversion {
  private final ValueCodec codec;

  Conversion(ValueCodec codec) {
    this.codec = codec;
  }

  /** In the order ABCD, unscaled. */
  public static Conversion of(DataType type) {
    return of(type, Order.ABCD);
  }

  public static Conversion of(DataType type, Order order) {
    return new Conversion(ValueCodec.of(type, type.family(), order));
  }

  /** Engineering value = raw x scale + offset. */
  public Conversion scaled(BigDecimal scale, BigDecimal offset) throws BadInput {
    return new Conversion(codec.scaled(scale, offset));
  }

  /**
   * A conversion of only these bits, counted from 0 at the least significant. One unscaled bit is a
   * bool. Several bits are a number, signed if the type is; as a {@code bool} they are on when any
   * is set.
   */
  public Conversion bits(int low, int high) throws BadInput {
    return new Conversion(codec.bits(low, high));
  }

  /**
   * This conversion for an address that holds the given number of bytes, such as 2 for a register.
   * A bool or a byte then takes all of those bytes, or its stated bits of them. Text is padded to a
   * multiple of that size.
   */
  public Conversion inCell(int bytes) throws BadInput {
    ValueCodec resized = codec.inCell(bytes);
    return resized.size() == size() ? this : new Conversion(resized);
  }

  public DataType type() {
    return codec.type();
  }

  public Order order() {
    return codec.order();
  }

  /** The bytes that {@link #decode} reads and {@link #encode} writes. */
  public int size() {
    return codec.size();
  }

  /** The type of value that {@link #decode} and {@link #toEngineering} return. */
  public ValueType valueType() {
    return codec.valueType();
  }

  /** Whether it has a {@code bit}, so that other values may share its bytes. */
  public boolean isBitField() {
    return codec.isBitField();
  }

  /**
   * The mask of the bits that it uses, with the bytes in wire order and the first byte highest. For
   * a register that is the register's own mask. All ones for text.
   */
  public long mask() {
    return codec.mask();
  }

  /** Reads {@link #size} bytes. NaN is refused; infinity is a value. */
  public Value decode(byte[] bytes, int at) throws BadInput {
    return codec.decode(bytes, at);
  }

  /**
   * Writes {@link #size} bytes, or none if it throws. A bit field leaves the other bits alone. A
   * bool counts as 0 or 1, and any number but 0 as on.
   */
  public void encode(Value value, byte[] bytes, int at) throws BadInput {
    codec.encode(value, bytes, at);
  }

  /** Like {@link #decode}, for a protocol that delivers typed values and not bytes. */
  public Value toEngineering(Value raw) throws BadInput {
    return codec.toEngineering(raw);
  }

  /**
   * Like {@link #encode}, for a protocol that sends typed values and not bytes. A bit field is
   * refused.
   */
  public Value toRaw(Value value) throws BadInput {
    return codec.toRaw(value);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Conversion that && codec.equals(that.codec);
  }

  @Override
  public int hashCode() {
    return codec.hashCode();
  }

  /** Such as {@code int16 x0.1} or {@code float32 CDAB}. */
  @Override
  public String toString() {
    return codec.toString();
  }

  ValueCodec codec() {
    return codec;
  }
}
