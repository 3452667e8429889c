package io.ferrule.bacnet.server.layout;

import io.ferrule.api.point.PointInfo;
import io.ferrule.api.point.Value;
import io.ferrule.api.point.ValueType;
import io.ferrule.bacnet.encoding.Datum;
import io.ferrule.mapping.BadInput;
import io.ferrule.mapping.Conversion;
import java.math.BigDecimal;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Converts between a point's value and an object's Present_Value. A value that does not fit is
 * refused, never clamped.
 */
public final class PresentValueConverter {
  /** An integer point's encoding, and its step if it states one, as in {@code int16 x0.1}. */
  private static final Pattern STEP =
      Pattern.compile("(?:u?int|bcd|signmag)[0-9]+(?:[^,]*? x-?([0-9.]+(?:E[+-]?[0-9]+)?))?.*");

  /**
   * The fraction by which a read-back may differ when the point is scaled by an expression, so its
   * step is unknown.
   */
  private static final double UNKNOWN_STEP = 0.005;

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
      raw = Value.ofFloat(real.value());
    } else if (datum instanceof Datum.Unsigned state) {
      raw = Value.of(state.value());
    } else if (datum instanceof Datum.Enumerated binary) {
      return Optional.of(Value.of(binary.value() != 0));
    } else {
      return Optional.of(Value.of(((Datum.Text) datum).value()));
    }
    try {
      Conversion conversion = pointObject.conversion();
      return Optional.of(conversion == null ? raw : conversion.toEngineering(raw));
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
    double wanted = toDouble(commanded);
    PointInfo info = pointObject.info();
    double halfStep = 0;
    if (info != null && info.type() == ValueType.REAL) {
      Matcher whole = STEP.matcher(info.encoding());
      if (info.encoding().contains(", encode ")) {
        halfStep = Math.abs(wanted) * UNKNOWN_STEP;
      } else if (whole.matches()) {
        halfStep = (whole.group(1) == null ? 1 : Double.parseDouble(whole.group(1))) / 2;
      }
    }
    return Math.abs(wanted - toDouble(readBack)) <= halfStep + Math.ulp((float) wanted);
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
