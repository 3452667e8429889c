package io.ferrule.mapping.codec;

import io.ferrule.api.point.Value;
import io.ferrule.api.point.ValueType;
import io.ferrule.mapping.BadInput;
import io.ferrule.mapping.value.NumberRange;
import java.util.Optional;

/**
 * Converts between bytes and raw values, which are not yet scaled. Each family of data types has
 * one.
 */
interface RawCodec {

  ValueType valueType();

  /** The range of raw values that the type can hold; empty if it has no limit worth stating. */
  Optional<NumberRange> range();

  /**
   * Rounds to the nearest raw value that the type can hold, and refuses one that is out of range.
   */
  Value fit(Value raw) throws BadInput;

  Value read(byte[] bytes, int at) throws BadInput;

  /** Takes a value that came from {@link #fit}. */
  void write(Value raw, byte[] bytes, int at);
}
