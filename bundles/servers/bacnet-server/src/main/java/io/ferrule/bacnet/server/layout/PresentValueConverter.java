package io.ferrule.bacnet.server.layout;

import io.ferrule.api.point.PointInfo;
import io.ferrule.api.point.Value;
import io.ferrule.api.point.ValueType;
import io.ferrule.bacnet.encoding.Datum;
import io.ferrule.internal.value.ReadBack;
import io.ferrule.mapping.BadInput;
import io.ferrule.mapping.Conversion;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Optional;

/**
 * Converts between a point's value and an object's Present_Value. A value that does not fit is
 * refused, never clamped.
 */
public final class PresentValueConverter {
  /** How many steps a limit may move to reach a REAL that is accepted. */
  private static final int MAX_LIMIT_STEPS = 4;

  private PresentValueConverter() {}

  /** Empty if the object cannot show this value. */
  public static Optional<Datum> toDatum(PointObject pointObject, Value value) {
    if (pointObject.family() == PointObjectType.ValueFamily.TEXT) {
      return Optional.of(new Datum.Text(value.toString()));
    }
    double number;
    try {
      Conversion conversion = pointObject.conversion();
      number =
          toDouble(
              conversion == null || pointObject.family() == PointObjectType.ValueFamily.BINARY
                  ? value
                  : conversion.toRaw(value));
    } catch (BadInput bad) {
      return Optional.empty();
    }
    if (Double.isNaN(number)) {
      return Optional.empty();
    }
    return Optional.ofNullable(
        switch (pointObject.family()) {
          case BINARY -> new Datum.Enumerated(number == 0 ? 0 : 1);
          case MULTI_STATE ->
              isState(pointObject, number) ? new Datum.Unsigned((long) number) : null;
          default ->
              Float.isInfinite((float) number) && Double.isFinite(number)
                  ? null
                  : new Datum.Real((float) number);
        });
  }

  /** Whether this is the type of value that the object has. */
  public static boolean hasType(PointObject pointObject, Datum datum) {
    return placeholder(pointObject).getClass().isInstance(datum);
  }

  /** Whether the object can show this value of its own type. */
  public static boolean inRange(PointObject pointObject, Datum datum) {
    if (datum instanceof Datum.Real real) {
      return !Float.isNaN(real.value());
    } else if (datum instanceof Datum.Enumerated binary) {
      return binary.value() <= 1;
    }
    return !(datum instanceof Datum.Unsigned state) || isState(pointObject, (double) state.value());
  }

  /** Empty if a value that is {@link #inRange} cannot be converted. */
  public static Optional<Value> toValue(PointObject pointObject, Datum datum) {
    Value raw;
    if (datum instanceof Datum.Real real) {
      // A large float prints with fewer digits than it has, which would move a whole number.
      boolean exact = holdsWholeNumbers(pointObject) && real.value() == Math.rint(real.value());
      raw = exact ? Value.of((double) real.value()) : Value.ofFloat(real.value());
    } else if (datum instanceof Datum.Unsigned state) {
      raw = Value.of(state.value());
    } else if (datum instanceof Datum.Enumerated binary) {
      return Optional.of(Value.of(binary.value() != 0));
    } else {
      return Optional.of(Value.of(((Datum.Text) datum).value()));
    }
    try {
      Conversion conversion = pointObject.conversion();
      return Optional.of(
          rounded(pointObject, conversion == null ? raw : conversion.toEngineering(raw)));
    } catch (BadInput bad) {
      return Optional.empty();
    }
  }

  /** The Present_Value of an object whose point has no value. The fault flag is set with it. */
  public static Datum placeholder(PointObject pointObject) {
    return switch (pointObject.family()) {
      case ANALOG -> new Datum.Real(0);
      case BINARY -> new Datum.Enumerated(0);
      case MULTI_STATE -> new Datum.Unsigned(1);
      case TEXT -> new Datum.Text("");
    };
  }

  /**
   * Whether the value read back equals the commanded one, within the resolution of the point's
   * encoding.
   */
  public static boolean readBackMatches(PointObject pointObject, Value commanded, Value readBack) {
    PointInfo info = pointObject.info();
    return commanded.equals(readBack)
        || ReadBack.matches(
            info == null ? "" : info.encoding(),
            info == null || info.type() == ValueType.REAL,
            toDouble(commanded),
            toDouble(readBack));
  }

  /** Whether the value is within the point's limits. Text has none. */
  public static boolean withinLimits(PointObject pointObject, Value value) {
    PointInfo info = pointObject.info();
    if (info == null || info.type() == ValueType.TEXT) {
      return value instanceof Value.Text;
    }
    return value
        .number()
        .filter(number -> info.min() == null || number.compareTo(info.min()) >= 0)
        .filter(number -> info.max() == null || number.compareTo(info.max()) <= 0)
        .isPresent();
  }

  /**
   * The REAL nearest to one of the point's limits that a client may write. The nearest of all may
   * lie outside, as 2^31 does for an int32.
   */
  static Optional<Float> toLimit(PointObject pointObject, BigDecimal limit) {
    if (!(toDatum(pointObject, Value.of(limit.doubleValue())).orElse(null)
        instanceof Datum.Real nearest)) {
      return Optional.empty();
    }
    Conversion conversion = pointObject.conversion();
    float step =
        Math.max(
            Math.ulp(nearest.value()), conversion != null && conversion.type().isInteger() ? 1 : 0);
    for (int steps = 0; steps <= MAX_LIMIT_STEPS; steps++) {
      for (float real :
          new float[] {nearest.value() - steps * step, nearest.value() + steps * step}) {
        if (Float.isFinite(real)
            && toValue(pointObject, new Datum.Real(real))
                .filter(value -> withinLimits(pointObject, value))
                .isPresent()) {
          return Optional.of(real);
        }
      }
    }
    return Optional.empty();
  }

  /**
   * A client cannot tell that an analog object's point holds whole numbers, so a fraction is
   * rounded. One outside the limits is left as it is, to be refused.
   */
  private static Value rounded(PointObject pointObject, Value value) {
    return holdsWholeNumbers(pointObject)
            && value instanceof Value.Real
            && withinLimits(pointObject, value)
        ? Value.of(value.number().orElseThrow().setScale(0, RoundingMode.HALF_UP).doubleValue())
        : value;
  }

  private static boolean holdsWholeNumbers(PointObject pointObject) {
    PointInfo info = pointObject.info();
    return info != null
        && info.type() == ValueType.INTEGER
        && pointObject.family() == PointObjectType.ValueFamily.ANALOG;
  }

  private static boolean isState(PointObject pointObject, double number) {
    return number >= 1 && number <= pointObject.stateCount() && number == Math.rint(number);
  }

  private static double toDouble(Value value) {
    if (value instanceof Value.Real real) {
      return real.value();
    }
    return value.number().map(BigDecimal::doubleValue).orElse(Double.NaN);
  }
}
