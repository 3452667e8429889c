package io.ferrule.mapping;

import io.ferrule.api.point.Value;
import io.ferrule.api.point.ValueType;
import java.util.Optional;

/** Between bytes and raw values, which are not scaled yet. A new type is a new coding. */
interface Coding {

  ValueType valueType();

  /** The raw values that it holds; empty if there is no limit to state. */
  Optional<Range> range();

  /** The nearest raw value that it holds. */
  Value fit(Value raw) throws BadInput;

  Value read(byte[] bytes, int at) throws BadInput;

  /** Takes a value that came from {@link #fit}. */
  void write(Value raw, byte[] bytes, int at);
}
