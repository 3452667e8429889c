package io.ferrule.mapping.codec;

import io.ferrule.api.point.Value;
import io.ferrule.api.point.ValueType;
import io.ferrule.mapping.BadInput;
import io.ferrule.mapping.value.NumberRange;
import io.ferrule.mapping.value.NumericValues;
import java.math.BigDecimal;
import java.util.Optional;

/**
 * A number whose highest bit is its sign, and whose other bits are its magnitude. Minus zero reads
 * as 0.
 *
 * @param width in bits, with the sign
 */
record SignMagnitudeCodec(BitField field, int width) implements RawCodec {
  @Override
  public ValueType valueType() {
    return ValueType.INTEGER;
  }

  @Override
  public Optional<NumberRange> range() {
    return Optional.of(
        new NumberRange(BigDecimal.valueOf(-maxValue()), BigDecimal.valueOf(maxValue())));
  }

  @Override
  public Value fit(Value raw) throws BadInput {
    return NumericValues.wholeWithin(raw, -maxValue(), maxValue());
  }

  @Override
  public Value read(byte[] bytes, int at) throws BadInput {
    long bits = field.read(bytes, at);
    long magnitude = bits & ~sign();
    return fit(Value.of(bits == magnitude ? magnitude : -magnitude));
  }

  @Override
  public void write(Value raw, byte[] bytes, int at) {
    long number = NumericValues.bits(raw);
    field.write(number < 0 ? sign() | -number : number, bytes, at);
  }

  private long sign() {
    return 1L << (width - 1);
  }

  private long maxValue() {
    return sign() - 1;
  }
}
