package io.ferrule.mapping.codec;

import io.ferrule.api.point.Value;
import io.ferrule.api.point.ValueType;
import io.ferrule.mapping.BadInput;
import io.ferrule.mapping.value.NumberRange;
import io.ferrule.mapping.value.NumericValues;
import java.math.BigDecimal;
import java.util.Optional;

/**
 * One decimal digit in each four bits.
 *
 * @param width in bits; the first digit may have fewer than four, as in a clock's hours
 */
record BcdCodec(BitField field, int width) implements RawCodec {
  private static final int DIGIT_BITS = 4;

  @Override
  public ValueType valueType() {
    return ValueType.INTEGER;
  }

  @Override
  public Optional<NumberRange> range() {
    return Optional.of(new NumberRange(BigDecimal.ZERO, BigDecimal.valueOf(maxValue())));
  }

  @Override
  public Value fit(Value raw) throws BadInput {
    return NumericValues.wholeWithin(raw, 0, maxValue());
  }

  @Override
  public Value read(byte[] bytes, int at) throws BadInput {
    long bits = field.read(bytes, at);
    long number = 0;
    for (int shift = Long.SIZE - DIGIT_BITS; shift >= 0; shift -= DIGIT_BITS) {
      long digit = (bits >>> shift) & 0xF;
      if (digit > 9) {
        throw new BadInput("0x%X is not BCD, which has only the digits 0 to 9".formatted(bits));
      }
      number = number * 10 + digit;
    }
    return fit(Value.of(number));
  }

  @Override
  public void write(Value raw, byte[] bytes, int at) {
    field.write(Long.parseUnsignedLong(raw.toString(), 16), bytes, at);
  }

  private long maxValue() {
    long beyond = 1L << (width % DIGIT_BITS);
    for (int digit = 0; digit < width / DIGIT_BITS; digit++) {
      beyond *= 10;
    }
    return beyond - 1;
  }
}
