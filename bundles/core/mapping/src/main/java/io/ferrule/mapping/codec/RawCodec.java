package io.ferrule.mapping.codec;

import io.ferrule.api.point.Value;
import io.ferrule.api.point.ValueType;
import io.ferrule.mapping.BadInput;
import io.ferrule.mapping.value.NumberRange;
import java.util.Optional;

/** Between bytes and raw values, which are not scaled yet. A new type is a new coding. */
interface RawCodec {

  ValueType valueType();

  /** The raw values that it holds; empty if there is no limit to state. */
  Optional<NumberRange> range();

  /** The nearest raw value that it holds. */
  Value fit(Value raw) throws BadInput;

  Value read(byte[] bytes, int at) throws BadInput;

  /** Takes a value that came from {@link #fit}. */
  void write(Value raw, byte[] bytes, int at);
}
