package io.ferrule.points.database;

import io.ferrule.api.point.PointInfo;
import io.ferrule.api.point.Value;
import io.ferrule.api.point.Write;
import io.ferrule.api.point.WriteResult;
import io.ferrule.points.state.PointDirectory;
import io.ferrule.points.state.PointState;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A write whose value has passed its point's checks and is converted to the point's type.
 *
 * @param info the point as it was declared when the value was checked
 * @param value null for a release
 */
record CheckedWrite(PointState point, PointInfo info, @Nullable Value value) {

  static CheckedWrite of(PointState state, @Nullable Value value) throws WriteRefusedException {
    if (value == null && !state.device().releases()) {
      throw bad(state, "cannot be released: its device has no priorities; write a value instead");
    }
    CheckedWrite write =
        new CheckedWrite(state, state.info(), value == null ? null : normalise(state, value));
    Optional<String> problem = write.encodingProblem();
    if (problem.isPresent()) {
      throw new WriteRefusedException(
          WriteResult.Outcome.BAD_VALUE, state.fullName() + ": " + problem.get());
    }
    return write;
  }

  static PointState writable(PointDirectory directory, String point) throws WriteRefusedException {
    PointState state = directory.point(point);
    if (state == null || !state.info().access().writable()) {
      throw new WriteRefusedException(
          WriteResult.Outcome.NOT_WRITABLE,
          directory.info(point).isPresent()
              ? point + " is read-only"
              : "no running device has the point " + point);
    }
    if (directory.isDisabled(state.device().name())) {
      throw new WriteRefusedException(
          WriteResult.Outcome.NOT_SENT, state.device().name() + " is disabled");
    }
    return state;
  }

  /** Whether the point is still declared in every way that the check relied on. */
  boolean stillValid(PointDirectory directory) {
    PointInfo now = point.info();
    return directory.holds(point)
        && !directory.isDisabled(point.device().name())
        && now.access().writable()
        && same(now.min(), info.min())
        && same(now.max(), info.max())
        && now.states().equals(info.states())
        && (value != null || point.device().releases());
  }

  Write forDriver() {
    return new Write(info.name(), value);
  }

  private Optional<String> encodingProblem() {
    return value == null
        ? Optional.empty()
        : point.device().writeRules().problem(info.name(), value);
  }

  private static boolean same(@Nullable BigDecimal one, @Nullable BigDecimal other) {
    return one == null ? other == null : other != null && one.compareTo(other) == 0;
  }

  private static Value normalise(PointState state, Value value) throws WriteRefusedException {
    return switch (state.info().type()) {
      case TEXT -> text(state, value);
      case BOOL -> bool(state, number(state, value));
      case INTEGER -> whole(state, number(state, value));
      case REAL -> Value.of(number(state, value).doubleValue());
    };
  }

  private static Value text(PointState state, Value value) throws WriteRefusedException {
    if (!(value instanceof Value.Text)) {
      throw bad(state, "takes text, not " + value);
    }
    return value;
  }

  private static BigDecimal number(PointState state, Value value) throws WriteRefusedException {
    BigDecimal number = value.number().orElse(null);
    if (number == null) {
      throw bad(state, "takes a number, not " + (value instanceof Value.Text ? "text" : value));
    }
    BigDecimal min = state.info().min();
    if (min != null && number.compareTo(min) < 0) {
      throw bad(state, "cannot be set below " + min + ", so " + value + " is refused");
    }
    BigDecimal max = state.info().max();
    if (max != null && number.compareTo(max) > 0) {
      throw bad(state, "cannot be set above " + max + ", so " + value + " is refused");
    }
    return number;
  }

  private static Value bool(PointState state, BigDecimal number) throws WriteRefusedException {
    if (number.signum() != 0 && number.compareTo(BigDecimal.ONE) != 0) {
      throw bad(state, "takes only 0 or 1, not " + number);
    }
    return Value.of(number.signum() != 0);
  }

  private static Value whole(PointState state, BigDecimal number) throws WriteRefusedException {
    if (number.stripTrailingZeros().scale() > 0) {
      throw bad(state, "takes only whole numbers, not " + number);
    }
    BigInteger whole = number.toBigInteger();
    int states = state.info().states().size();
    if (states > 0 && (whole.signum() <= 0 || whole.compareTo(BigInteger.valueOf(states)) > 0)) {
      throw bad(state, "has the states 1 to " + states + ", not " + number);
    }
    boolean negative = whole.signum() < 0;
    if (whole.bitLength() > (negative ? Long.SIZE - 1 : Long.SIZE)) {
      throw bad(state, "cannot hold " + number);
    }
    return negative ? Value.of(whole.longValue()) : Value.ofUnsigned(whole.longValue());
  }

  private static WriteRefusedException bad(PointState state, String why) {
    return new WriteRefusedException(WriteResult.Outcome.BAD_VALUE, state.fullName() + " " + why);
  }
}
