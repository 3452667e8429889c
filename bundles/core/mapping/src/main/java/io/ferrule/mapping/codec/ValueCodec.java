package io.ferrule.mapping.codec;

import io.ferrule.api.point.Value;
import io.ferrule.api.point.ValueType;
import io.ferrule.mapping.BadInput;
import io.ferrule.mapping.Conversion;
import io.ferrule.mapping.DataType;
import io.ferrule.mapping.Order;
import io.ferrule.mapping.value.LinearScaling;
import io.ferrule.mapping.value.NumberRange;
import io.ferrule.mapping.value.NumericValues;
import io.ferrule.mapping.value.ValueRules;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Implements {@link Conversion}, which documents the methods that both have. The other methods
 * serve the table reader. Immutable.
 */
public final class ValueCodec {
  private final DataType type;
  private final TypeFamily family;
  private final Order order;
  private final LinearScaling scaling;
  private final @Nullable BitRange bits;
  private final int size;
  private final ValueRules withRules;
  private final StringEncoding encoding;
  private final boolean scaled;
  private final RawCodec rawCodec;
  private final ValueType scaledType;
  private final ValueType valueType;
  private final String text;

  private ValueCodec(
      DataType type,
      TypeFamily family,
      Order order,
      LinearScaling scaling,
      @Nullable BitRange bits,
      int size,
      ValueRules withRules,
      StringEncoding encoding) {
    this.type = type;
    this.family = family;
    this.order = order;
    this.scaling = scaling;
    this.bits = bits;
    this.size = size;
    this.withRules = withRules;
    this.encoding = encoding;
    scaled = !scaling.equals(LinearScaling.NONE);
    rawCodec = rawCodec();
    boolean fractions = scaled && type.isInteger() && !scaling.keepsWhole();
    scaledType = fractions ? ValueType.REAL : rawCodec.valueType();
    valueType = withRules.valueType(scaledType);
    text =
        type
            + (encoding == StringEncoding.LATIN_1 ? "" : " " + encoding)
            + (order == Order.ABCD ? "" : " " + order)
            + (bits == null ? "" : " bit " + bits)
            + scaling
            + withRules;
  }

  public static ValueCodec of(DataType type, TypeFamily family, Order order) {
    return new ValueCodec(
        type,
        family,
        order,
        LinearScaling.NONE,
        null,
        type.size(),
        ValueRules.NONE,
        StringEncoding.LATIN_1);
  }

  public ValueCodec scaled(BigDecimal scale, BigDecimal offset) throws BadInput {
    LinearScaling wanted = new LinearScaling(scale, offset);
    if (scale.signum() == 0) {
      throw new BadInput("a scale of 0 would make every value the same; leave it empty for none");
    }
    if (!wanted.equals(LinearScaling.NONE) && !type.isInteger() && !type.isFloat()) {
      throw new BadInput("a " + type + " cannot have a scale or an offset");
    }
    return new ValueCodec(type, family, order, wanted, bits, size, withRules, encoding);
  }

  public ValueCodec bits(int low, int high) throws BadInput {
    if (!type.isBool() && !type.isInteger()) {
      throw new BadInput("a " + type + " cannot have a bit column; use bool or an integer type");
    }
    // The address's size is not known yet, so a bool or a byte takes the smallest size with this
    // bit.
    int bytes = size == 1 ? Math.max(1, 2 * Integer.highestOneBit(high / Byte.SIZE)) : size;
    BitRange wanted = new BitRange(low, high);
    if (low < 0 || low > high || high >= Math.min(bytes, Long.BYTES) * Byte.SIZE) {
      throw BadInput.expected("bits of a " + type + ", " + BitRange.all(size), wanted.toString());
    }
    if (type.isInteger() && wanted.width() > type.size() * Byte.SIZE) {
      throw new BadInput("bits " + wanted + " are more than a " + type + " holds");
    }
    return new ValueCodec(type, family, order, scaling, wanted, bytes, withRules, encoding);
  }

  public ValueCodec inCell(int bytes) throws BadInput {
    if (type.isText()) {
      return resized((type.size() + bytes - 1) / bytes * bytes);
    }
    if (type.size() > 1) {
      return this;
    }
    if (bits != null && bits.high() >= bytes * Byte.SIZE) {
      throw new BadInput(
          "this address has bits " + BitRange.all(bytes) + ", so there is no bit " + bits.high());
    }
    return resized(bytes);
  }

  public DataType type() {
    return type;
  }

  public Order order() {
    return order;
  }

  public int size() {
    return size;
  }

  public ValueType valueType() {
    return valueType;
  }

  public boolean isBitField() {
    return bits != null;
  }

  public long mask() {
    return type.isText() ? -1L : field().wireMask();
  }

  public Value decode(byte[] bytes, int at) throws BadInput {
    return scale(rawCodec.read(bytes, at));
  }

  public void encode(Value value, byte[] bytes, int at) throws BadInput {
    rawCodec.write(unscale(value), bytes, at);
  }

  public Value toEngineering(Value raw) throws BadInput {
    if (bits == null) {
      return scale(rawCodec.fit(raw));
    }
    Value whole = NumericValues.toWhole(raw);
    if (whole == null) {
      throw new BadInput(
          raw + " is not a number that fits 64 bits, so the bit column cannot be applied");
    }
    byte[] bytes = new byte[size];
    new BitField(size, order, BitRange.all(size)).write(NumericValues.bits(whole), bytes, 0);
    return decode(bytes, 0);
  }

  public Value toRaw(Value value) throws BadInput {
    if (bits != null) {
      throw new BadInput("bit " + bits + " cannot be written without changing the other bits");
    }
    return unscale(value);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ValueCodec that
        && text.equals(that.text)
        && size == that.size
        && withRules.equals(that.withRules);
  }

  @Override
  public int hashCode() {
    return 31 * text.hashCode() + withRules.states().texts().hashCode();
  }

  @Override
  public String toString() {
    return text;
  }

  public ValueCodec withEncoding(StringEncoding wanted) throws BadInput {
    if (type.size() % wanted.unitSize() != 0) {
      throw new BadInput(
          "%s counts bytes, and %s needs two for each character; use an even length"
              .formatted(type, wanted));
    }
    return new ValueCodec(type, family, order, scaling, bits, size, withRules, wanted);
  }

  public ValueCodec withRules(ValueRules wanted) {
    return new ValueCodec(type, family, order, scaling, bits, size, wanted, encoding);
  }

  /** The texts of a multi-state point's values 1, 2, and so on; else empty. */
  public List<String> states() {
    return withRules.states().texts();
  }

  public boolean hasOffset() {
    return scaling.offset().signum() != 0;
  }

  public boolean isScaled() {
    return scaled;
  }

  /** The range of engineering values that it can hold, if that is known. */
  public Optional<NumberRange> range() {
    if (!states().isEmpty()) {
      return Optional.of(new NumberRange(BigDecimal.ONE, BigDecimal.valueOf(states().size())));
    }
    return withRules.hasExpression() ? Optional.empty() : rawCodec.range().map(scaling::apply);
  }

  /** A number as it reads after it has been encoded and decoded, without scaling. */
  public Value rawOf(Value number) throws BadInput {
    byte[] bytes = new byte[size];
    rawCodec.write(rawCodec.fit(number), bytes, 0);
    return rawCodec.read(bytes, 0);
  }

  /** The raw value that these bits stand for. */
  public Value rawOfBits(long pattern) throws BadInput {
    byte[] bytes = new byte[size];
    field().write(pattern, bytes, 0);
    return rawCodec.read(bytes, 0);
  }

  /** The number of bits in a raw value. */
  public int width() {
    return bits == null ? type.size() * Byte.SIZE : bits.width();
  }

  /**
   * Rounds a limit inwards to a value that the type can hold, so that no write is rounded past it.
   */
  public BigDecimal roundInwards(BigDecimal limit, boolean up) {
    if (!states().isEmpty()) {
      return LinearScaling.NONE.step(limit, up);
    }
    return type.isInteger() ? scaling.step(limit, up) : limit;
  }

  public boolean holdsNaN(byte[] bytes, int at) throws BadInput {
    return type.isFloat() && NumericValues.isNaN(rawCodec.read(bytes, at));
  }

  private Value scale(Value raw) throws BadInput {
    if (NumericValues.isNaN(raw)) {
      throw new BadInput("the value is NaN (not a number)");
    }
    withRules.missing().check(raw);
    Value number = scaled ? scaling.toEngineering(raw, scaledType == ValueType.INTEGER) : raw;
    return withRules.toEngineering(number);
  }

  private Value unscale(Value value) throws BadInput {
    Value number = withRules.toRaw(value);
    try {
      Value raw = rawCodec.fit(scaled ? scaling.toRaw(number, type.isInteger()) : number);
      if (type.isInteger()) {
        withRules.checkRounding(value, raw);
      }
      return raw;
    } catch (BadInput bad) {
      if (withRules.hasExpression()) {
        throw new BadInput(value + " cannot be written as " + type + ": " + bad.getMessage());
      }
      Optional<NumberRange> range = range();
      if (range.isEmpty() || value instanceof Value.Text) {
        throw bad;
      }
      throw new BadInput(value + " does not fit " + text + ", which holds " + range.get());
    }
  }

  private ValueCodec resized(int bytes) {
    return bytes == size
        ? this
        : new ValueCodec(type, family, order, scaling, bits, bytes, withRules, encoding);
  }

  private BitField field() {
    return new BitField(size, order, bits == null ? BitRange.all(size) : bits);
  }

  private RawCodec rawCodec() {
    return switch (family) {
      case BOOL -> new BoolCodec(field());
      case FLOAT -> new FloatCodec(field());
      case TEXT -> new TextCodec(type.size(), size, BytePositions.withinWords(order), encoding);
      case SIGNED, UNSIGNED, BCD, SIGN_MAGNITUDE -> integerCodec();
    };
  }

  private RawCodec integerCodec() {
    if (width() == 1) {
      boolean counts = scaled || !states().isEmpty();
      return counts ? new IntegerCodec(field(), false, 1) : new BoolCodec(field());
    }
    return switch (family) {
      case BCD -> new BcdCodec(field(), width());
      case SIGN_MAGNITUDE -> new SignMagnitudeCodec(field(), width());
      default -> new IntegerCodec(field(), family == TypeFamily.SIGNED, width());
    };
  }
}
