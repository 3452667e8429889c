package io.ferrule.bacnet.ptp.client.point;

import io.ferrule.api.point.Value;
import io.ferrule.bacnet.encoding.Datum;
import io.ferrule.bacnet.encoding.ObjectId;
import io.ferrule.mapping.BadInput;
import java.math.BigDecimal;
import java.util.Optional;

/** The kinds of object that can be points, and the data type of each one's Present_Value. */
public enum ObjectFamily {
  ANALOG("float32"),
  BINARY("bool"),
  MULTI_STATE("uint16");

  private static final long LAST_STATE = 0xFFFFFFFFL;

  /** The usual entry in a table's type column. */
  public final String usualType;

  ObjectFamily(String usualType) {
    this.usualType = usualType;
  }

  public static Optional<ObjectFamily> of(ObjectId object) {
    return switch (object.type()) {
      case ObjectId.ANALOG_INPUT, ObjectId.ANALOG_OUTPUT, ObjectId.ANALOG_VALUE ->
          Optional.of(ANALOG);
      case ObjectId.BINARY_INPUT, ObjectId.BINARY_OUTPUT, ObjectId.BINARY_VALUE ->
          Optional.of(BINARY);
      case ObjectId.MULTI_STATE_INPUT, ObjectId.MULTI_STATE_OUTPUT, ObjectId.MULTI_STATE_VALUE ->
          Optional.of(MULTI_STATE);
      default -> Optional.empty();
    };
  }

  /** Accepts any numeric data type whose value fits, because devices differ in what they send. */
  Value decode(Datum datum) throws BadInput {
    Value value = number(datum);
    boolean suits =
        switch (this) {
          case ANALOG -> !(value instanceof Value.Bool);
          case BINARY -> value instanceof Value.Bool || within(value, 0, 1);
          case MULTI_STATE -> within(value, 0, LAST_STATE);
        };
    if (!suits) {
      throw new BadInput("the device gave " + value + ", which this type of object cannot hold");
    }
    return value;
  }

  Datum encode(Value raw) throws BadInput {
    BigDecimal number =
        raw.number().orElseThrow(() -> new BadInput(raw + " is not a finite number"));
    return switch (this) {
      case ANALOG -> {
        if (Float.isInfinite(number.floatValue())) {
          throw new BadInput(raw + " is too large for an analog object");
        }
        yield new Datum.Real(number.floatValue());
      }
      case BINARY -> new Datum.Enumerated(whole(number, 0, 1, "a binary object takes 0 or 1"));
      case MULTI_STATE ->
          new Datum.Unsigned(whole(number, 1, LAST_STATE, "states are whole numbers from 1"));
    };
  }

  private static Value number(Datum datum) throws BadInput {
    if (datum instanceof Datum.Real real) {
      return Value.ofFloat(real.value());
    } else if (datum instanceof Datum.Real64 real) {
      return Value.of(real.value());
    } else if (datum instanceof Datum.Enumerated enumerated) {
      return Value.of(enumerated.value());
    } else if (datum instanceof Datum.Unsigned unsigned) {
      return Value.ofUnsigned(unsigned.value());
    } else if (datum instanceof Datum.Signed signed) {
      return Value.of(signed.value());
    } else if (datum instanceof Datum.Bool bool) {
      return Value.of(bool.value());
    }
    throw new BadInput("the device gave a present value that is no number");
  }

  private static boolean within(Value value, long least, long most) {
    return value instanceof Value.Int whole && whole.value() >= least && whole.value() <= most;
  }

  private static long whole(BigDecimal number, long least, long most, String rule) throws BadInput {
    long whole = number.longValue();
    if (number.compareTo(BigDecimal.valueOf(whole)) != 0 || whole < least || whole > most) {
      throw new BadInput(rule + ", not " + number);
    }
    return whole;
  }
}
