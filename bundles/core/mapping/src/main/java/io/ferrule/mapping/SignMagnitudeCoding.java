package io.ferrule.mapping;

import io.ferrule.api.point.Value;
import io.ferrule.api.point.ValueType;
import java.math.BigDecimal;
import java.util.Optional;

/**
 * A number whose highest bit is its sign, and whose other bits are its size. Minus zero reads as 0.
 *
 * @param width in bits, with the sign
 */
record SignMagnitudeCoding(Field field, int width) implements Coding {
  @Override
  public ValueType valueType() {
    return ValueType.INTEGER;
  }

  @Override
  public Optional<Range> range() {
    return Optional.of(new Range(BigDecimal.valueOf(-most()), BigDecimal.valueOf(most())));
  }

  @Override
  public Value fit(Value raw) throws BadInput {
    return Numbers.wholeWithin(raw, -most(), most());
  }

  @Override
  public Value read(byte[] bytes, int at) throws BadInput {
    long bits = field.read(bytes, at);
    long magnitude = bits & ~sign();
    return fit(Value.of(bits == magnitude ? magnitude : -magnitude));
  }

  @Override
  public void write(Value raw, byte[] bytes, int at) {
    long number = Numbers.bits(raw);
    field.write(number < 0 ? sign() | -number : number, bytes, at);
  }

  private long sign() {
    return 1L << (width - 1);
  }

  private long most() {
    return sign() - 1;
  }
}
