package io.ferrule.mapping;

import io.ferrule.api.point.Value;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** The raw values by which a device says that it has no reading, such as 0x7FFF or -999. */
record Missing(List<Range> ranges) {
  static final Missing NONE = new Missing(List.of());

  /** Stands for infinity, as it is beyond every float64. */
  private static final BigDecimal ENDLESS = new BigDecimal("1E+999");

  void check(Value raw) throws BadInput {
    if (ranges.isEmpty()) {
      return;
    }
    BigDecimal number = number(raw);
    Range single = new Range(number, number);
    for (Range range : ranges) {
      if (range.contains(single)) {
        throw new BadInput("the device has no reading: it gives " + raw);
      }
    }
  }

  @Override
  public String toString() {
    return ranges.isEmpty()
        ? ""
        : ranges.stream().map(Missing::print).collect(Collectors.joining("|", ", missing ", ""));
  }

  /** A raw value as a number that can be compared, even if it is infinite. */
  static BigDecimal number(Value raw) throws BadInput {
    Optional<BigDecimal> finite = raw.number();
    if (finite.isPresent()) {
      return finite.get();
    }
    return Numbers.toDouble(raw) > 0 ? ENDLESS : ENDLESS.negate();
  }

  private static String print(Range range) {
    return print(range.min())
        + (range.min().compareTo(range.max()) == 0 ? "" : ".." + print(range.max()));
  }

  private static String print(BigDecimal number) {
    return Numbers.print(number).replace(ENDLESS.toString(), "inf");
  }
}
