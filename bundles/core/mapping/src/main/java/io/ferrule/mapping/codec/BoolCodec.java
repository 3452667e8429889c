package io.ferrule.mapping.codec;

import io.ferrule.api.point.Value;
import io.ferrule.api.point.ValueType;
import io.ferrule.mapping.BadInput;
import io.ferrule.mapping.value.NumberRange;
import io.ferrule.mapping.value.NumericValues;
import java.util.Optional;

/** On if any bit of its field is set. */
record BoolCodec(BitField field) implements RawCodec {

  @Override
  public ValueType valueType() {
    return ValueType.BOOL;
  }

  @Override
  public Optional<NumberRange> range() {
    return Optional.empty();
  }

  @Override
  public Value fit(Value raw) throws BadInput {
    if (NumericValues.isNaN(raw)) {
      throw new BadInput("NaN is neither on nor off");
    }
    return Value.of(NumericValues.toDouble(raw) != 0);
  }

  @Override
  public Value read(byte[] bytes, int at) {
    return Value.of(field.read(bytes, at) != 0);
  }

  @Override
  public void write(Value raw, byte[] bytes, int at) {
    field.write(((Value.Bool) raw).value() ? 1 : 0, bytes, at);
  }
}
