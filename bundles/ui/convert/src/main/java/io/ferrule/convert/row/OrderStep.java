package io.ferrule.convert.row;

import io.ferrule.api.table.TableSources.Answer;
import io.ferrule.convert.cell.CellWords;
import io.ferrule.convert.column.ColumnRole;
import io.ferrule.convert.column.ConversionReport;
import io.ferrule.convert.column.ConvertOptions;
import io.ferrule.mapping.BadInput;
import io.ferrule.mapping.Order;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Gives each number of several registers its byte order. */
final class OrderStep implements RowStep {
  private static final Pattern HIGH_FIRST =
      Pattern.compile("big(endian)?|be|(high|hi|ms)(word|w|register)first|highlow|hilo|hl|mswlsw");
  private static final Pattern LOW_FIRST =
      Pattern.compile("(low|lo|ls)(word|w|register)first|lowhigh|lohi|lh|lswmsw|wordswap(ped)?");

  private final ConvertOptions options;
  private final ConversionReport findings;
  private final boolean sunSpec;

  OrderStep(List<RegisterRow> rows, ConvertOptions options, ConversionReport findings) {
    this.options = options;
    this.findings = findings;
    sunSpec = SunSpec.isModel(rows);
  }

  static List<Answer> answers(String option, List<Order> orders) {
    return orders.stream()
        .map(
            order ->
                new Answer(
                    option + order,
                    switch (order) {
                      case ABCD -> "high word first";
                      case CDAB -> "low word first";
                      case BADC -> "high word first, bytes swapped";
                      case DCBA -> "low word first, bytes swapped";
                    }))
        .toList();
  }

  @Override
  public void fill(RegisterRow row) throws BadInput {
    boolean wide = row.span() > 1 && !row.type().isText();
    Optional<Order> order = stated(row);
    if (order.isEmpty() && wide) {
      order = options.order().or(() -> Optional.of(Order.ABCD).filter(any -> sunSpec));
      if (order.isEmpty()) {
        findings.ask(
            "In which order are the registers of a value that takes several?",
            answers("order=", List.of(Order.values())));
      }
    }
    row.set(
        "order",
        order
            .filter(it -> !row.type().isBool() && (wide || it == Order.BADC || it == Order.DCBA))
            .map(Order::name)
            .orElse(""));
  }

  private static Optional<Order> stated(RegisterRow row) throws BadInput {
    boolean words = flag(row, ColumnRole.WORD_SWAP);
    boolean bytes = flag(row, ColumnRole.BYTE_SWAP);
    if (words || bytes) {
      return Optional.of(!bytes ? Order.CDAB : words ? Order.DCBA : Order.BADC);
    }
    String text =
        row.text(ColumnRole.ORDER).isEmpty() ? row.get("order") : row.text(ColumnRole.ORDER);
    String key = CellWords.key(text);
    if (HIGH_FIRST.matcher(key).matches()
        || (key.isEmpty() && row.columns().has(ColumnRole.WORD_SWAP))) {
      return Optional.of(Order.ABCD);
    }
    if (LOW_FIRST.matcher(key).matches()) {
      return Optional.of(Order.CDAB);
    }
    try {
      return Optional.of(Order.parse(text));
    } catch (BadInput suchAsLittleEndian) {
      return Optional.empty();
    }
  }

  private static boolean flag(RegisterRow row, ColumnRole role) throws BadInput {
    String text = row.text(role);
    Optional<Boolean> flag = text.isEmpty() ? Optional.of(false) : CellWords.flag(text);
    if (flag.isEmpty()) {
      throw new BadInput(
          "the column %s has %s, not yes or no"
              .formatted(BadInput.quote(row.columns().title(role)), BadInput.quote(text)));
    }
    return flag.get();
  }
}
