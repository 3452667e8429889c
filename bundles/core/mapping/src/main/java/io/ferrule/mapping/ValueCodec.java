package io.ferrule.mapping;

import io.ferrule.api.point.Value;
import io.ferrule.api.point.ValueType;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Implements {@link Conversion}, which documents the methods that both have. The other methods
 * serve the table reader. Immutable.
 */
final class ValueCodec {
  private final DataType type;
  private final TypeFamily family;
  private final Order order;
  private final Scaling scaling;
  private final @Nullable BitRange bits;
  private final int size;
  private final Meaning meaning;
  private final boolean scaled;
  private final Coding coding;
  private final ValueType scaledType;
  private final ValueType valueType;
  private final String text;

  private ValueCodec(
      DataType type,
      TypeFamily family,
      Order order,
      Scaling scaling,
      @Nullable BitRange bits,
      int size,
      Meaning meaning) {
    this.type = type;
    this.family = family;
    this.order = order;
    this.scaling = scaling;
    this.bits = bits;
    this.size = size;
    this.meaning = meaning;
    scaled = !scaling.equals(Scaling.NONE);
    coding = coding();
    boolean fractions = scaled && type.isInteger() && !scaling.keepsWhole();
    scaledType = fractions ? ValueType.REAL : coding.valueType();
    valueType = meaning.valueType(scaledType);
    text =
        type
            + (order == Order.ABCD ? "" : " " + order)
            + (bits == null ? "" : " bit " + bits)
            + scaling
            + meaning;
  }

  static ValueCodec of(DataType type, TypeFamily family, Order order) {
    return new ValueCodec(type, family, order, Scaling.NONE, null, type.size(), Meaning.PLAIN);
  }

  ValueCodec scaled(BigDecimal scale, BigDecimal offset) throws BadInput {
    Scaling wanted = new Scaling(scale, offset);
    if (scale.signum() == 0) {
      throw new BadInput("a scale of 0 would make every value the same; leave it empty for none");
    }
    if (!wanted.equals(Scaling.NONE) && !type.isInteger() && !type.isFloat()) {
      throw new BadInput("a " + type + " cannot have a scale or an offset");
    }
    return new ValueCodec(type, family, order, wanted, bits, size, meaning);
  }

  ValueCodec bits(int low, int high) throws BadInput {
    if (!type.isBool() && !type.isInteger()) {
      throw new BadInput("a " + type + " has no bits to pick; use bool or an integer type");
    }
    // Until its cell is known, a bool or a byte takes the least size that has the bit.
    int bytes = size == 1 ? Math.max(1, 2 * Integer.highestOneBit(high / Byte.SIZE)) : size;
    BitRange wanted = new BitRange(low, high);
    if (low < 0 || low > high || high >= Math.min(bytes, Long.BYTES) * Byte.SIZE) {
      throw BadInput.expected("bits of a " + type + ", " + BitRange.all(size), wanted.toString());
    }
    if (type.isInteger() && wanted.width() > type.size() * Byte.SIZE) {
      throw new BadInput("bits " + wanted + " are more than a " + type + " holds");
    }
    return new ValueCodec(type, family, order, scaling, wanted, bytes, meaning);
  }

  ValueCodec inCell(int bytes) throws BadInput {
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

  DataType type() {
    return type;
  }

  Order order() {
    return order;
  }

  int size() {
    return size;
  }

  ValueType valueType() {
    return valueType;
  }

  boolean isBitField() {
    return bits != null;
  }

  long mask() {
    return type.isText() ? -1L : field().wireMask();
  }

  Value decode(byte[] bytes, int at) throws BadInput {
    return scale(coding.read(bytes, at));
  }

  void encode(Value value, byte[] bytes, int at) throws BadInput {
    coding.write(unscale(value), bytes, at);
  }

  Value toEngineering(Value raw) throws BadInput {
    if (bits == null) {
      return scale(coding.fit(raw));
    }
    Value whole = Numbers.toWhole(raw);
    if (whole == null) {
      throw new BadInput(raw + " has no bits to pick");
    }
    byte[] bytes = new byte[size];
    new Field(size, order, BitRange.all(size)).write(Numbers.bits(whole), bytes, 0);
    return decode(bytes, 0);
  }

  Value toRaw(Value value) throws BadInput {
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
        && meaning.equals(that.meaning);
  }

  @Override
  public int hashCode() {
    return 31 * text.hashCode() + meaning.states().texts().hashCode();
  }

  @Override
  public String toString() {
    return text;
  }

  ValueCodec meaning(Meaning wanted) {
    return new ValueCodec(type, family, order, scaling, bits, size, wanted);
  }

  /** The texts of a multi-state point's values 1, 2, and so on; else empty. */
  List<String> states() {
    return meaning.states().texts();
  }

  boolean isScaled() {
    return scaled;
  }

  /** The engineering values that it holds, if that can be told. */
  Optional<Range> range() {
    if (!states().isEmpty()) {
      return Optional.of(new Range(BigDecimal.ONE, BigDecimal.valueOf(states().size())));
    }
    return meaning.calculates() ? Optional.empty() : coding.range().map(scaling::apply);
  }

  /** The raw value that a number is once it has been on the wire. */
  Value rawOf(Value number) throws BadInput {
    byte[] bytes = new byte[size];
    coding.write(coding.fit(number), bytes, 0);
    return coding.read(bytes, 0);
  }

  /** The raw value that these bits stand for. */
  Value rawOfBits(long pattern) throws BadInput {
    byte[] bytes = new byte[size];
    field().write(pattern, bytes, 0);
    return coding.read(bytes, 0);
  }

  /** The bits in a raw value. */
  int width() {
    return bits == null ? type.size() * Byte.SIZE : bits.width();
  }

  /** Moves a limit inwards to a value that it holds, so that no write is rounded past the limit. */
  BigDecimal inwards(BigDecimal limit, boolean up) {
    if (!states().isEmpty()) {
      return Scaling.NONE.step(limit, up);
    }
    return type.isInteger() ? scaling.step(limit, up) : limit;
  }

  boolean holdsNaN(byte[] bytes, int at) throws BadInput {
    return type.isFloat() && Numbers.isNaN(coding.read(bytes, at));
  }

  private Value scale(Value raw) throws BadInput {
    if (Numbers.isNaN(raw)) {
      throw new BadInput("the value is NaN (not a number)");
    }
    meaning.missing().check(raw);
    Value number = scaled ? scaling.toEngineering(raw, scaledType == ValueType.INTEGER) : raw;
    return meaning.toEngineering(number);
  }

  private Value unscale(Value value) throws BadInput {
    Value number = meaning.toRaw(value);
    try {
      Value raw = coding.fit(scaled ? scaling.toRaw(number, type.isInteger()) : number);
      if (type.isInteger()) {
        meaning.checkRounding(value, raw);
      }
      return raw;
    } catch (BadInput bad) {
      if (meaning.calculates()) {
        throw new BadInput(value + " cannot be written as " + type + ": " + bad.getMessage());
      }
      Optional<Range> range = range();
      if (range.isEmpty() || value instanceof Value.Text) {
        throw bad;
      }
      throw new BadInput(value + " does not fit " + text + ", which holds " + range.get());
    }
  }

  private ValueCodec resized(int bytes) {
    return bytes == size
        ? this
        : new ValueCodec(type, family, order, scaling, bits, bytes, meaning);
  }

  private Field field() {
    return new Field(size, order, bits == null ? BitRange.all(size) : bits);
  }

  private Coding coding() {
    return switch (family) {
      case BOOL -> new BoolCoding(field());
      case FLOAT -> new FloatCoding(field());
      case TEXT -> new TextCoding(type.size(), size, BytePositions.withinWords(order));
      case SIGNED, UNSIGNED, BCD, SIGN_MAGNITUDE -> integerCoding();
    };
  }

  private Coding integerCoding() {
    if (width() == 1) {
      boolean counts = scaled || !states().isEmpty();
      return counts ? new IntegerCoding(field(), false, 1) : new BoolCoding(field());
    }
    return switch (family) {
      case BCD -> new BcdCoding(field(), width());
      case SIGN_MAGNITUDE -> new SignMagnitudeCoding(field(), width());
      default -> new IntegerCoding(field(), family == TypeFamily.SIGNED, width());
    };
  }
}
