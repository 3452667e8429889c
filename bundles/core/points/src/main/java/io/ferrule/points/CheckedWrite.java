package io.ferrule.points;

import io.ferrule.api.point.PointInfo;
import io.ferrule.api.point.Value;
import io.ferrule.api.point.Write;
import io.ferrule.api.point.WriteResult;
import java.math.BigDecimal;
import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/**
 * A value that suits its point, in the point's own type.
 *
 * @param info the point as it was declared when the value was checked
 * @param value null for a release
 */
record CheckedWrite(Slot slot, PointInfo info, @Nullable Value value) {

  static CheckedWrite of(Slot slot, @Nullable Value value) throws Refusal {
    if (value == null && !slot.device().releases()) {
      throw bad(slot, "cannot be released: its device knows only plain writes");
    }
    return new CheckedWrite(slot, slot.info(), value == null ? null : normalise(slot, value));
  }

  static Slot writable(Directory directory, String point) throws Refusal {
    Slot slot = directory.slot(point);
    if (slot == null || !slot.info().access().writable()) {
      throw new Refusal(
          WriteResult.Outcome.NOT_WRITABLE,
          directory.info(point).isPresent()
              ? point + " is read-only"
              : "no running device has the point " + point);
    }
    return slot;
  }

  /** Whether the point is still declared in every way that the check relied on. */
  boolean stillValid(Directory directory) {
    PointInfo now = slot.info();
    return directory.holds(slot)
        && now.access().writable()
        && same(now.min(), info.min())
        && same(now.max(), info.max())
        && now.states().equals(info.states())
        && (value != null || slot.device().releases());
  }

  Write forDriver() {
    return new Write(info.name(), value);
  }

  private static boolean same(@Nullable BigDecimal one, @Nullable BigDecimal other) {
    return one == null ? other == null : other != null && one.compareTo(other) == 0;
  }

  private static Value normalise(Slot slot, Value value) throws Refusal {
    return switch (slot.info().type()) {
      case TEXT -> text(slot, value);
      case BOOL -> bool(slot, number(slot, value));
      case INTEGER -> whole(slot, number(slot, value));
      case REAL -> Value.of(number(slot, value).doubleValue());
    };
  }

  private static Value text(Slot slot, Value value) throws Refusal {
    if (!(value instanceof Value.Text)) {
      throw bad(slot, "takes text, not " + value);
    }
    return value;
  }

  private static BigDecimal number(Slot slot, Value value) throws Refusal {
    BigDecimal number = value.number().orElse(null);
    if (number == null) {
      throw bad(slot, "takes a number, not " + (value instanceof Value.Text ? "text" : value));
    }
    BigDecimal min = slot.info().min();
    if (min != null && number.compareTo(min) < 0) {
      throw bad(slot, "takes nothing below " + min + ", so not " + value);
    }
    BigDecimal max = slot.info().max();
    if (max != null && number.compareTo(max) > 0) {
      throw bad(slot, "takes nothing above " + max + ", so not " + value);
    }
    return number;
  }

  private static Value bool(Slot slot, BigDecimal number) throws Refusal {
    if (number.signum() != 0 && number.compareTo(BigDecimal.ONE) != 0) {
      throw bad(slot, "takes only 0 or 1, not " + number);
    }
    return Value.of(number.signum() != 0);
  }

  private static Value whole(Slot slot, BigDecimal number) throws Refusal {
    if (number.stripTrailingZeros().scale() > 0) {
      throw bad(slot, "takes only whole numbers, not " + number);
    }
    BigInteger whole = number.toBigInteger();
    int states = slot.info().states().size();
    if (states > 0 && (whole.signum() <= 0 || whole.compareTo(BigInteger.valueOf(states)) > 0)) {
      throw bad(slot, "has the states 1 to " + states + ", not " + number);
    }
    boolean negative = whole.signum() < 0;
    if (whole.bitLength() > (negative ? Long.SIZE - 1 : Long.SIZE)) {
      throw bad(slot, "cannot hold " + number);
    }
    return negative ? Value.of(whole.longValue()) : Value.ofUnsigned(whole.longValue());
  }

  private static Refusal bad(Slot slot, String why) {
    return new Refusal(WriteResult.Outcome.BAD_VALUE, slot.fullName() + " " + why);
  }
}
