package io.ferrule.mapping.codec;

import io.ferrule.api.point.Value;
import io.ferrule.api.point.ValueType;
import io.ferrule.mapping.BadInput;
import io.ferrule.mapping.value.NumberRange;
import io.ferrule.mapping.value.NumericValues;
import java.math.BigDecimal;
import java.util.Optional;

/** An IEEE 754 number of four or eight bytes. */
record FloatCodec(BitField field) implements RawCodec {
  private static final BigDecimal LARGEST = new BigDecimal(Float.toString(Float.MAX_VALUE));
  private static final NumberRange SINGLE = new NumberRange(LARGEST.negate(), LARGEST);

  @Override
  public ValueType valueType() {
    return ValueType.REAL;
  }

  @Override
  public Optional<NumberRange> range() {
    return single() ? Optional.of(SINGLE) : Optional.empty();
  }

  @Override
  public Value fit(Value raw) throws BadInput {
    double real = NumericValues.toDouble(raw);
    if (single() && Double.isFinite(real) && Float.isInfinite((float) real)) {
      throw new BadInput(raw + " is outside " + SINGLE);
    }
    return raw instanceof Value.Real ? raw : Value.of(real);
  }

  @Override
  public Value read(byte[] bytes, int at) {
    long bits = field.read(bytes, at);
    return single()
        ? Value.ofFloat(Float.intBitsToFloat((int) bits))
        : Value.of(Double.longBitsToDouble(bits));
  }

  @Override
  public void write(Value raw, byte[] bytes, int at) {
    double real = ((Value.Real) raw).value();
    field.write(
        single() ? Float.floatToIntBits((float) real) : Double.doubleToLongBits(real), bytes, at);
  }

  private boolean single() {
    return field.size() == Float.BYTES;
  }
}
