package io.ferrule.mapping;

import io.ferrule.api.point.Access;
import io.ferrule.api.point.Value;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads one table's columns {@code missing}, {@code states}, {@code decode} and {@code encode}. */
final class Meanings {
  private static final List<String> COLUMNS = List.of("missing", "states", "decode", "encode");
  private static final int MOST_FORMULAS = 1000;

  private record Source(String text, String variable, boolean whole) {}

  private final Decimals decimals;
  private final Map<Source, Formula> formulas = new HashMap<>();

  Meanings(Decimals decimals) {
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
    Meaning meaning =
        new Meaning(
            cells
                .optional("missing", text -> MissingValuesParser.parse(text, plain, decimals))
                .orElse(Missing.NONE),
            formula(cells, "decode", "raw", whole),
            formula(cells, "encode", "value", false),
            cells.optional("states", States::parse).orElse(States.NONE),
            cells.text("encode").isEmpty() ? Limits.NONE : LimitsReader.stated(cells, decimals));
    if (meaning.calculates()) {
      checkFormulas(meaning, plain, access, cells);
    }
    if (!meaning.states().equals(States.NONE)) {
      checkStates(meaning, plain, cells);
    }
    return plain.meaning(meaning);
  }

  private @Nullable Formula formula(RowCells cells, String column, String variable, boolean whole)
      throws BadInput {
    return cells.optional(column, text -> shared(new Source(text, variable, whole))).orElse(null);
  }

  private Formula shared(Source source) throws BadInput {
    Formula formula = formulas.get(source);
    if (formula == null) {
      if (formulas.size() == MOST_FORMULAS) {
        throw new BadInput("the table has more than " + MOST_FORMULAS + " different expressions");
      }
      formula = Formula.parse(source.text(), source.variable(), source.whole());
      formulas.put(source, formula);
    }
    return formula;
  }

  private static void checkFormulas(
      Meaning meaning, ValueCodec plain, Access access, RowCells cells) throws BadInput {
    if (plain.isScaled()) {
      throw cells.fault(
          meaning.decode() == null ? "encode" : "decode",
          "cannot go with a scale or an offset; put those in the expression");
    }
    if (access.writable() && meaning.encode() == null) {
      throw cells.fault("encode", "is empty; a writable row needs the reverse of its decode");
    }
    if (access.readable() && meaning.decode() == null) {
      throw cells.fault("decode", "is empty; a readable row needs the reverse of its encode");
    }
  }

  private static void checkStates(Meaning meaning, ValueCodec plain, RowCells cells)
      throws BadInput {
    States states = meaning.states();
    if (plain.type().isBool()) {
      throw cells.fault("states", "a bool is on or off; states need an integer type");
    }
    if (states.numbered() && plain.isScaled()) {
      throw cells.fault("states", "states that have their own numbers take no scale or offset");
    }
    for (int state = 1; state <= states.texts().size() && !meaning.calculates(); state++) {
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
      return Numbers.toDouble(plain.decode(bytes, 0)) == Numbers.toDouble(code);
    } catch (BadInput outside) {
      return false;
    }
  }
}
