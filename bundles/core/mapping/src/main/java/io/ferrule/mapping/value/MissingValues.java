package io.ferrule.mapping.value;

import io.ferrule.api.point.Value;
import io.ferrule.mapping.BadInput;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** The raw values by which a device says that it has no reading, such as 0x7FFF or -999. */
public record MissingValues(List<NumberRange> ranges) {
  public static final MissingValues NONE = new MissingValues(List.of());

  /** Stands for infinity, as it is beyond every float64. */
  private static final BigDecimal INFINITY = new BigDecimal("1E+999");

  public void check(Value raw) throws BadInput {
    if (ranges.isEmpty()) {
      return;
    }
    BigDecimal number = number(raw);
    NumberRange single = new NumberRange(number, number);
    for (NumberRange range : ranges) {
      if (range.contains(single)) {
        throw new BadInput("the device has no reading: it gives " + raw);
      }
    }
  }

  @Override
  public String toString() {
    return ranges.isEmpty()
        ? ""
        : ranges.stream()
            .map(MissingValues::print)
            .collect(Collectors.joining("|", ", missing ", ""));
  }

  /** A raw value as a number that can be compared, even if it is infinite. */
  public static BigDecimal number(Value raw) throws BadInput {
    Optional<BigDecimal> finite = raw.number();
    if (finite.isPresent()) {
      return finite.get();
    }
    return NumericValues.toDouble(raw) > 0 ? INFINITY : INFINITY.negate();
  }

  private static String print(NumberRange range) {
    return print(range.min())
        + (range.min().compareTo(range.max()) == 0 ? "" : ".." + print(range.max()));
  }

  private static String print(BigDecimal number) {
    return NumericValues.print(number).replace(INFINITY.toString(), "inf");
  }
}
