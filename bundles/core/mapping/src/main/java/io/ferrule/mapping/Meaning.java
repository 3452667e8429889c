package io.ferrule.mapping;

import io.ferrule.api.point.Value;
import io.ferrule.api.point.ValueType;
import org.jspecify.annotations.Nullable;

/** What a device's row says of its number beyond type and scale. */
record Meaning(
    Missing missing,
    @Nullable Formula decode,
    @Nullable Formula encode,
    States states,
    Limits limits) {
  static final Meaning PLAIN = new Meaning(Missing.NONE, null, null, States.NONE, Limits.NONE);

  boolean calculates() {
    return decode != null || encode != null;
  }

  ValueType valueType(ValueType ofNumber) {
    if (!states.texts().isEmpty()) {
      return ValueType.INTEGER;
    }
    if (decode != null) {
      return decode.valueType();
    }
    return encode == null || ofNumber == ValueType.BOOL ? ofNumber : ValueType.REAL;
  }

  Value toEngineering(Value number) throws BadInput {
    return states.stateOf(decode == null ? number : decode.apply(number));
  }

  Value toRaw(Value value) throws BadInput {
    Value code = states.codeOf(value);
    return encode == null ? code : encode.exact(code);
  }

  /** Refuses a value that is within the limits only until its raw value is rounded. */
  void checkRounding(Value value, Value rounded) throws BadInput {
    if (encode != null && states.equals(States.NONE)) {
      limits.checkRounding(encode, value, rounded);
    }
  }

  @Override
  public String toString() {
    return missing
        + (decode == null ? "" : ", decode " + decode)
        + (encode == null ? "" : ", encode " + encode)
        + states;
  }
}
