package io.ferrule.mapping.table;

import io.ferrule.api.point.Access;
import io.ferrule.mapping.BadInput;
import io.ferrule.mapping.codec.ValueCodec;
import io.ferrule.mapping.csv.RowCells;
import io.ferrule.mapping.value.MinMaxLimits;
import io.ferrule.mapping.value.NumberRange;
import io.ferrule.mapping.value.NumericValues;
import java.math.BigDecimal;
import java.util.Optional;

/** Reads the columns {@code min} and {@code max}. */
public final class LimitsReader {
  private LimitsReader() {}

  static MinMaxLimits stated(RowCells cells, DecimalParser decimals) throws BadInput {
    return new MinMaxLimits(
        cells.optional("min", decimals::parse).orElse(null),
        cells.optional("max", decimals::parse).orElse(null));
  }

  /** The row's {@code min} and {@code max}, narrowed to what its type can hold. */
  public static MinMaxLimits read(
      RowCells cells, DecimalParser decimals, ValueCodec codec, Access access) throws BadInput {
    MinMaxLimits stated = stated(cells, decimals);
    if (stated.isEmpty()) {
      throw cells.fault("min", cells.text("min") + " is above the max, " + cells.text("max"));
    }
    if (!access.writable()) {
      return MinMaxLimits.NONE;
    }
    if (codec.type().isText() && !stated.equals(MinMaxLimits.NONE)) {
      throw cells.fault(stated.min() == null ? "max" : "min", "text cannot have limits");
    }
    Optional<NumberRange> held = codec.range();
    if (held.isEmpty()) {
      return stated;
    }
    MinMaxLimits narrowed = within(stated, held.get(), codec);
    if (narrowed.isEmpty()) {
      throw cells.fault(
          stated.min() == null ? "max" : "min",
          "these limits leave no value to write, as " + codec + " holds " + held.get());
    }
    return narrowed;
  }

  private static MinMaxLimits within(MinMaxLimits stated, NumberRange held, ValueCodec codec) {
    BigDecimal min = stated.min();
    BigDecimal max = stated.max();
    return new MinMaxLimits(
        NumericValues.normalize(
            min == null ? held.min() : codec.roundInwards(min, true).max(held.min())),
        NumericValues.normalize(
            max == null ? held.max() : codec.roundInwards(max, false).min(held.max())));
  }
}
