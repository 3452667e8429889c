package io.ferrule.mapping;

import io.ferrule.api.point.Value;
import io.ferrule.api.point.ValueType;
import java.util.Optional;

/** On if any bit of its field is set. */
record BoolCoding(Field field) implements Coding {

  @Override
  public ValueType valueType() {
    return ValueType.BOOL;
  }

  @Override
  public Optional<Range> range() {
    return Optional.empty();
  }

  @Override
  public Value fit(Value raw) throws BadInput {
    if (Numbers.isNaN(raw)) {
      throw new BadInput("NaN is neither on nor off");
    }
    return Value.of(Numbers.toDouble(raw) != 0);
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
