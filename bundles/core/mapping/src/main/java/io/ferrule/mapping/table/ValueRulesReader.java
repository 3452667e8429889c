package io.ferrule.mapping.table;

import io.ferrule.api.point.Access;
import io.ferrule.api.point.Value;
import io.ferrule.mapping.BadInput;
import io.ferrule.mapping.codec.ValueCodec;
import io.ferrule.mapping.csv.RowCells;
import io.ferrule.mapping.value.MinMaxLimits;
import io.ferrule.mapping.value.MissingValues;
import io.ferrule.mapping.value.NumericValues;
import io.ferrule.mapping.value.StateTexts;
import io.ferrule.mapping.value.ValueExpression;
import io.ferrule.mapping.value.ValueRules;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads one table's columns {@code missing}, {@code states}, {@code decode} and {@code encode}. */
final class ValueRulesReader {
  private static final List<String> COLUMNS = List.of("missing", "states", "decode", "encode");
  private static final int MOST_FORMULAS = 1000;

  private record ExpressionKey(String text, String variable, boolean whole) {}

  private final DecimalParser decimals;
  private final Map<ExpressionKey, ValueExpression> formulas = new HashMap<>();

  ValueRulesReader(DecimalParser decimals) {
    this.decimals = decimals;
  }

  ValueCodec add(ValueCodec plain, Access access, RowCells cells) throws BadInput {
    String first =
        COLUMNS.stream().filter(column -> !cells.text(column).isEmpty()).findFirst().orElse(null);
    if (first == null) {
      return plain;
    }
    if (plain.type().isText()) {
      throw cells.fault(first, "is for numbers, not for text");
    }
    boolean whole = !plain.type().isFloat();
    ValueRules rules =
        new ValueRules(
            cells
                .optional("missing", text -> MissingValuesParser.parse(text, plain, decimals))
                .orElse(MissingValues.NONE),
            formula(cells, "decode", "raw", whole),
            formula(cells, "encode", "value", false),
            cells.optional("states", StateTexts::parse).orElse(StateTexts.NONE),
            cells.text("encode").isEmpty()
                ? MinMaxLimits.NONE
                : LimitsReader.stated(cells, decimals));
    if (rules.hasExpression()) {
      checkFormulas(rules, plain, access, cells);
    }
    if (!rules.states().equals(StateTexts.NONE)) {
      checkStates(rules, plain, cells);
    }
    return plain.withRules(rules);
  }

  private @Nullable ValueExpression formula(
      RowCells cells, String column, String variable, boolean whole) throws BadInput {
    return cells
        .optional(column, text -> shared(new ExpressionKey(text, variable, whole)))
        .orElse(null);
  }

  private ValueExpression shared(ExpressionKey source) throws BadInput {
    ValueExpression formula = formulas.get(source);
    if (formula == null) {
      if (formulas.size() == MOST_FORMULAS) {
        throw new BadInput("the table has more than " + MOST_FORMULAS + " different expressions");
      }
      formula = ValueExpression.parse(source.text(), source.variable(), source.whole());
      formulas.put(source, formula);
    }
    return formula;
  }

  private static void checkFormulas(
      ValueRules rules, ValueCodec plain, Access access, RowCells cells) throws BadInput {
    if (plain.isScaled()) {
      throw cells.fault(
          rules.decode() == null ? "encode" : "decode",
          "cannot go with a scale or an offset; put those in the expression");
    }
    if (access.writable() && rules.encode() == null) {
      throw cells.fault("encode", "is empty; a writable row needs the reverse of its decode");
    }
    if (access.readable() && rules.decode() == null) {
      throw cells.fault("decode", "is empty; a readable row needs the reverse of its encode");
    }
  }

  private static void checkStates(ValueRules rules, ValueCodec plain, RowCells cells)
      throws BadInput {
    StateTexts states = rules.states();
    if (plain.type().isBool()) {
      throw cells.fault("states", "a bool is on or off; states need an integer type");
    }
    if (states.numbered() && plain.isScaled()) {
      throw cells.fault("states", "states that have their own numbers take no scale or offset");
    }
    for (int state = 1; state <= states.texts().size() && !rules.hasExpression(); state++) {
      Value code = states.codeOf(Value.of(state));
      if (!holds(plain, code)) {
        throw cells.fault(
            "states",
            "%s cannot hold %s, the number of %s; write each state's own number, as in 0=Off|1=On"
                .formatted(plain, code, BadInput.quote(states.texts().get(state - 1))));
      }
    }
  }

  private static boolean holds(ValueCodec plain, Value code) {
    try {
      byte[] bytes = new byte[plain.size()];
      plain.encode(code, bytes, 0);
      return NumericValues.toDouble(plain.decode(bytes, 0)) == NumericValues.toDouble(code);
    } catch (BadInput outside) {
      return false;
    }
  }
}
