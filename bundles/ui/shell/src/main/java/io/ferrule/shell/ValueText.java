package io.ferrule.shell;

import io.ferrule.api.point.PointInfo;
import io.ferrule.api.point.Points;
import io.ferrule.api.point.Value;
import io.ferrule.shell.AbstractShellCommand.ShellCommandException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Parses and formats values for the shell. Ambiguous input is refused. */
final class ValueText {
  private static final Pattern DECIMAL =
      Pattern.compile("[+-]?([0-9]{1,40}(\\.[0-9]{0,40})?|\\.[0-9]{1,40})([eE][+-]?[0-9]{1,3})?");
  private static final Pattern HEX = Pattern.compile("0[xX][0-9a-fA-F]{1,16}");

  private ValueText() {}

  static PointInfo find(Points points, String point) throws ShellCommandException {
    return points
        .info(point)
        .orElseThrow(
            () ->
                new ShellCommandException(
                    "no point is called \""
                        + point
                        + "\"; expected DEVICE/NAME, as `points` lists them"));
  }

  static Value parse(String point, PointInfo info, String text) throws ShellCommandException {
    Optional<Value> value =
        switch (info.type()) {
          case BOOL -> bool(text);
          case INTEGER -> number(text).map(ValueText::whole).orElseGet(() -> state(info, text));
          case REAL ->
              number(text).map(BigDecimal::doubleValue).filter(Double::isFinite).map(Value::of);
          case TEXT -> Optional.of(Value.of(text));
        };
    return value.orElseThrow(
        () ->
            new ShellCommandException(
                point + ": not written; expected " + expected(info) + ", found \"" + text + "\""));
  }

  /** Formats a value. A multi-state value is followed by its state text. */
  static String show(PointInfo info, @Nullable Value value) {
    if (value instanceof Value.Int state
        && state.value() >= 1
        && state.value() <= info.states().size()) {
      return state + " (" + info.states().get((int) state.value() - 1) + ")";
    }
    return value == null ? "-" : value.toString();
  }

  private static String expected(PointInfo info) {
    return switch (info.type()) {
      case BOOL -> "on, off, true, false, 1 or 0";
      case INTEGER ->
          "a whole number"
              + (info.states().isEmpty() ? "" : " or one of " + String.join(", ", info.states()));
      case REAL, TEXT -> "a number such as 21.5";
    };
  }

  private static Optional<Value> bool(String text) {
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "1", "on", "true" -> Optional.of(Value.of(true));
      case "0", "off", "false" -> Optional.of(Value.of(false));
      default -> Optional.empty();
    };
  }

  private static Optional<BigDecimal> number(String text) {
    if (HEX.matcher(text).matches()) {
      return Optional.of(new BigDecimal(new BigInteger(text.substring(2), 16)));
    }
    return DECIMAL.matcher(text).matches() ? Optional.of(new BigDecimal(text)) : Optional.empty();
  }

  private static Optional<Value> whole(BigDecimal number) {
    if (number.stripTrailingZeros().scale() > 0) {
      return Optional.empty();
    }
    BigInteger whole = number.toBigInteger();
    if (whole.bitLength() < Long.SIZE) {
      return Optional.of(Value.of(whole.longValue()));
    }
    return whole.signum() > 0 && whole.bitLength() == Long.SIZE
        ? Optional.of(Value.ofUnsigned(whole.longValue()))
        : Optional.empty();
  }

  private static Optional<Value> state(PointInfo info, String text) {
    int[] matches =
        IntStream.range(0, info.states().size())
            .filter(i -> info.states().get(i).equalsIgnoreCase(text))
            .toArray();
    return matches.length == 1 && !text.isEmpty()
        ? Optional.of(Value.of(matches[0] + 1L))
        : Optional.empty();
  }
}
