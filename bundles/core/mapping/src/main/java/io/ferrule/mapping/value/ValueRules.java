package io.ferrule.mapping.value;

import io.ferrule.api.point.Value;
import io.ferrule.api.point.ValueType;
import io.ferrule.mapping.BadInput;
import org.jspecify.annotations.Nullable;

/**
 * The rules of a device's row beyond type and scale: missing values, expressions, states and
 * limits.
 */
public record ValueRules(
    MissingValues missing,
    @Nullable ValueExpression decode,
    @Nullable ValueExpression encode,
    StateTexts states,
    MinMaxLimits limits) {
  public static final ValueRules NONE =
      new ValueRules(MissingValues.NONE, null, null, StateTexts.NONE, MinMaxLimits.NONE);

  public boolean hasExpression() {
    return decode != null || encode != null;
  }

  public ValueType valueType(ValueType ofNumber) {
    if (!states.texts().isEmpty()) {
      return ValueType.INTEGER;
    }
    if (decode != null) {
      return decode.valueType();
    }
    return encode == null || ofNumber == ValueType.BOOL ? ofNumber : ValueType.REAL;
  }

  public Value toEngineering(Value number) throws BadInput {
    return states.stateOf(decode == null ? number : decode.apply(number));
  }

  public Value toRaw(Value value) throws BadInput {
    Value code = states.codeOf(value);
    return encode == null ? code : encode.exact(code);
  }

  /** Refuses a value that is within the limits, but whose rounded raw value is not. */
  public void checkRounding(Value value, Value rounded) throws BadInput {
    if (encode != null && states.equals(StateTexts.NONE)) {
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
