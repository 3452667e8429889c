package io.ferrule.mapping.codec;

import io.ferrule.api.point.Value;
import io.ferrule.api.point.ValueType;
import io.ferrule.mapping.BadInput;
import io.ferrule.mapping.value.NumberRange;
import io.ferrule.mapping.value.NumericValues;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Optional;

/**
 * A binary or two's complement number.
 *
 * @param width in bits; less than the field's when a byte has a whole register to itself
 */
record IntegerCodec(BitField field, boolean signed, int width) implements RawCodec {

  @Override
  public ValueType valueType() {
    return ValueType.INTEGER;
  }

  @Override
  public Optional<NumberRange> range() {
    return Optional.of(limits());
  }

  @Override
  public Value fit(Value raw) throws BadInput {
    Value whole = NumericValues.toWhole(raw);
    if (whole == null || !holds(whole)) {
      throw new BadInput(raw + " is outside " + limits());
    }
    return whole;
  }

  @Override
  public Value read(byte[] bytes, int at) throws BadInput {
    long bits = field.read(bytes, at);
    int unused = Long.SIZE - field.bits().width();
    return fit(signed ? Value.of((bits << unused) >> unused) : Value.ofUnsigned(bits));
  }

  @Override
  public void write(Value raw, byte[] bytes, int at) {
    field.write(NumericValues.bits(raw), bytes, at);
  }

  private boolean holds(Value whole) {
    if (whole instanceof Value.Unsigned) {
      return !signed && width == Long.SIZE;
    }
    long number = NumericValues.bits(whole);
    int unused = Long.SIZE - width;
    return signed
        ? ((number << unused) >> unused) == number
        : number >= 0 && ((number << unused) >>> unused) == number;
  }

  private NumberRange limits() {
    BigDecimal span = new BigDecimal(BigInteger.ONE.shiftLeft(signed ? width - 1 : width));
    return new NumberRange(signed ? span.negate() : BigDecimal.ZERO, span.subtract(BigDecimal.ONE));
  }
}
