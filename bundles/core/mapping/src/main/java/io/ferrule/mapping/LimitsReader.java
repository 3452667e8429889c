package io.ferrule.mapping;

import io.ferrule.api.point.Access;
import java.math.BigDecimal;
import java.util.Optional;

/** Reads the columns {@code min} and {@code max}. */
final class LimitsReader {
  private LimitsReader() {}

  static Limits stated(RowCells cells, Decimals decimals) throws BadInput {
    return new Limits(
        cells.optional("min", decimals::parse).orElse(null),
        cells.optional("max", decimals::parse).orElse(null));
  }

  /** The row's {@code min} and {@code max}, narrowed to what its type can hold. */
  static Limits read(RowCells cells, Decimals decimals, ValueCodec codec, Access access)
      throws BadInput {
    Limits stated = stated(cells, decimals);
    if (stated.isEmpty()) {
      throw cells.fault("min", cells.text("min") + " is above the max, " + cells.text("max"));
    }
    if (!access.writable()) {
      return Limits.NONE;
    }
    if (codec.type().isText() && !stated.equals(Limits.NONE)) {
      throw cells.fault(stated.min() == null ? "max" : "min", "text cannot have limits");
    }
    Optional<Range> held = codec.range();
    if (held.isEmpty()) {
      return stated;
    }
    Limits narrowed = within(stated, held.get(), codec);
    if (narrowed.isEmpty()) {
      throw cells.fault(
          stated.min() == null ? "max" : "min",
          "these limits leave no value to write, as " + codec + " holds " + held.get());
    }
    return narrowed;
  }

  private static Limits within(Limits stated, Range held, ValueCodec codec) {
    BigDecimal min = stated.min();
    BigDecimal max = stated.max();
    return new Limits(
        Numbers.tidy(min == null ? held.min() : codec.inwards(min, true).max(held.min())),
        Numbers.tidy(max == null ? held.max() : codec.inwards(max, false).min(held.max())));
  }
}
