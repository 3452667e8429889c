package io.ferrule.convert.row;

import io.ferrule.api.table.TableSources.Answer;
import io.ferrule.convert.cell.CellWords;
import io.ferrule.convert.cell.TypeName;
import io.ferrule.convert.cell.TypeName.Family;
import io.ferrule.convert.column.ColumnRole;
import io.ferrule.convert.column.ConversionReport;
import io.ferrule.convert.column.ConvertOptions;
import io.ferrule.convert.column.ConvertOptions.ChosenType;
import io.ferrule.mapping.BadInput;
import io.ferrule.mapping.DataType;
import io.ferrule.mapping.Order;
import io.ferrule.mapping.Parsers;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** Gives each row its type, bits and count. */
final class TypeStep implements RowStep {
  private static final String BLANK = "blank";

  private final ConvertOptions options;
  private final ConversionReport findings;
  private final RegisterLengths lengths;
  private final BitFields bitFields;
  private final Map<String, Long> uses;
  private final int rowCount;

  TypeStep(List<RegisterRow> rows, ConvertOptions options, ConversionReport findings) {
    this.options = options;
    this.findings = findings;
    lengths = new RegisterLengths(rows);
    bitFields = new BitFields(rows, options, findings);
    uses = rows.stream().collect(Collectors.groupingBy(TypeStep::word, Collectors.counting()));
    rowCount = rows.size();
  }

  private static String word(RegisterRow row) {
    return row.text(ColumnRole.TYPE).isEmpty() ? BLANK : row.text(ColumnRole.TYPE);
  }

  @Override
  public void fill(RegisterRow row) throws BadInput {
    int registers = lengths.registers(row);
    String word = word(row);
    Optional<ChosenType> chosen = options.type(word + "/" + registers).or(() -> options.type(word));
    if (chosen.isPresent() && chosen.get().type().isEmpty()) {
      throw new BadInput("the type " + BadInput.quote(word) + " is ignored");
    }
    if (row.place().area().bits() && (word.equals(BLANK) || chosen.isEmpty())) {
      if (TypeName.parse(word)
          .filter(type -> type.size() > 16 || type.family() == Family.FLOAT)
          .isPresent()) {
        throw new BadInput("a coil or discrete input cannot hold the type " + BadInput.quote(word));
      }
      row.setType(DataType.BOOL);
      row.set("count", row.address().registers() > 1 ? String.valueOf(registers) : "");
      return;
    }
    TypeName type;
    if (chosen.isPresent()) {
      type = TypeName.parse(chosen.get().type().orElseThrow().toString()).orElseThrow();
      chosen.get().order().ifPresent(order -> row.set("order", order.name()));
    } else {
      type = understood(row, word, registers);
    }
    row.setType(dataType(bitFields.apply(row, type)));
    setCount(row, registers);
  }

  /** While a question about the type is open, its first answer stands in. */
  private TypeName understood(RegisterRow row, String word, int registers) throws BadInput {
    Optional<TypeName> parsed = TypeName.parse(word);
    boolean rare = uses.getOrDefault(word, 0L) * 5 < rowCount;
    if (word.equals(BLANK) && rare && !BitFields.isGiven(row)) {
      throw new BadInput("no type; to keep it, add --type blank=TYPE");
    }
    if (parsed.isEmpty() && !word.equals(BLANK)) {
      // A rare unknown name is a typing error or an odd format, and must not hold up the rest.
      if (rare) {
        throw new BadInput(
            "the type %s is not known; to keep it, add --type with %s"
                .formatted(BadInput.quote(word), BadInput.quote(word + "=TYPE")));
      }
      return ask(word, registers, new TypeName(Family.INTEGER, 0, ""), true);
    }
    TypeName name = parsed.orElse(new TypeName(Family.INTEGER, 0, ""));
    if (name.family() == Family.TEXT && name.order().matches("(be)?")) {
      return text(word, name, registers);
    }
    if (name.family() == Family.TEXT) {
      throw new BadInput(
          "a string in another byte order; to keep it, add --type with "
              + BadInput.quote(word + "=string(N):BADC"));
    }
    return number(row, word, name, registers);
  }

  private TypeName number(RegisterRow row, String word, TypeName name, int registers)
      throws BadInput {
    boolean blank = word.equals(BLANK);
    boolean bits = BitFields.isGiven(row);
    Family family = signed(row, name.family());
    if (blank && bits && family == Family.INTEGER) {
      family = Family.UNSIGNED;
    }
    int size = name.size();
    if (size == 0 && family == Family.FLOAT) {
      size = registers == 4 ? 64 : 32;
    } else if (size == 0 && (registers <= 2 || registers == 4)) {
      size = registers == 0 && bits && blank ? 16 : registers * 16;
    }
    TypeName type = new TypeName(family, size, name.order());
    if (size == 0 || family == Family.INTEGER) {
      return ask(word, name.size() == 0 ? registers : 0, type, blank);
    }
    return withOrder(row, word, type);
  }

  private TypeName text(String word, TypeName name, int registers) throws BadInput {
    int bytes = registers > 0 ? registers * 2 : name.size() * lengths.bytesPerStringUnit();
    if (bytes == 0 && name.size() == 0) {
      throw new BadInput(
          "a string without a length; to keep it, add --type with "
              + BadInput.quote(word + "=string(N)"));
    }
    if (bytes == 0) {
      bytes = Math.min(name.size(), 125);
      findings.ask(
          "Does the number in the type " + BadInput.quote(word) + " count characters or registers?",
          List.of(
              new Answer("type=" + word + "=string(" + bytes + ")", "characters"),
              new Answer("type=" + word + "=string(" + bytes * 2 + ")", "registers")));
    }
    return new TypeName(Family.TEXT, bytes, "");
  }

  /** Makers agree on "be" and on letters. Their "le" and "swapped" differ. */
  private TypeName withOrder(RegisterRow row, String word, TypeName type) throws BadInput {
    switch (type.order()) {
      case "" -> {}
      case "be", "bigendian", "hwlw" -> row.set("order", Order.ABCD.name());
      case "sw", "lwhw", "wordswap", "wordswapped" -> row.set("order", Order.CDAB.name());
      case "abcd", "cdab", "badc", "dcba" -> row.set("order", Order.parse(type.order()).name());
      default -> {
        if (type.size() > 8) {
          String answer = "type=" + word + "=" + dataType(type) + ":";
          findings.ask(
              "Which byte order does the type " + BadInput.quote(word) + " have?",
              OrderStep.answers(
                  answer,
                  type.size() > 16
                      ? List.of(Order.CDAB, Order.DCBA, Order.BADC, Order.ABCD)
                      : List.of(Order.BADC, Order.ABCD)));
          row.set("order", Order.ABCD.name());
        }
      }
    }
    return type;
  }

  private static Family signed(RegisterRow row, Family family) throws BadInput {
    String text = row.text(ColumnRole.SIGNED);
    if (text.isEmpty()
        || !EnumSet.of(Family.SIGNED, Family.UNSIGNED, Family.INTEGER).contains(family)) {
      return family;
    }
    String key = CellWords.key(text);
    Optional<Boolean> signed =
        key.matches("s|signed|u|unsigned")
            ? Optional.of(key.startsWith("s"))
            : CellWords.flag(text);
    if (signed.isEmpty()) {
      throw new BadInput(BadInput.quote(text) + " does not say whether the value is signed");
    }
    return signed.get() ? Family.SIGNED : Family.UNSIGNED;
  }

  /** Rows of one type but different lengths get a question each, as in blank/2. */
  private TypeName ask(String word, int registers, TypeName known, boolean mayBeFloat)
      throws BadInput {
    List<Integer> sizes = known.size() > 0 ? List.of(known.size()) : possibleSizes(word, registers);
    List<TypeName> types = new ArrayList<>();
    for (int size : sizes) {
      if (known.family() != Family.INTEGER) {
        types.add(new TypeName(known.family(), size, ""));
      } else {
        types.add(new TypeName(Family.UNSIGNED, size, ""));
        types.add(new TypeName(Family.SIGNED, size, ""));
      }
      if (mayBeFloat && size >= 32) {
        types.add(new TypeName(Family.FLOAT, size, ""));
      }
    }
    String option = "type=" + word + (registers > 1 ? "/" + registers : "") + "=";
    List<Answer> answers = new ArrayList<>();
    for (TypeName type : types) {
      answers.add(new Answer(option + dataType(type), describe(type)));
    }
    answers.add(new Answer(option + "ignore", "leave these rows out"));
    String rows = registers > 1 ? "the rows of " + registers + " registers" : "the rows";
    findings.ask(
        word.equals(BLANK)
            ? "Which type do " + rows + " have that name none?"
            : "Which type do " + rows + " with " + BadInput.quote(word) + " have?",
        answers);
    // The widest, so that the question about the word order comes at once too.
    return word.equals(BLANK) ? types.get(0) : types.get(types.size() - 1);
  }

  private static List<Integer> possibleSizes(String word, int registers) {
    if (registers == 1 || registers == 2 || registers == 4) {
      return List.of(registers * 16);
    }
    return CellWords.key(word).contains("long") ? List.of(32, 64) : List.of(16, 32, 64);
  }

  private static String describe(TypeName type) {
    int registers = (type.size() + 15) / 16;
    return Parsers.word(type.family())
        + ", "
        + registers
        + (registers == 1 ? " register" : " registers");
  }

  private static DataType dataType(TypeName type) throws BadInput {
    return DataType.parse(
        switch (type.family()) {
          case BOOL -> "bool";
          case SIGNED -> "int" + type.size();
          case UNSIGNED, INTEGER -> "uint" + type.size();
          case FLOAT -> "float" + type.size();
          case BCD -> "bcd" + type.size();
          case SIGN_MAGNITUDE -> "signmag" + type.size();
          case TEXT -> "string(" + type.size() + ")";
        });
  }

  /** Two registers of a 16-bit type are more often a 32-bit value than a list, so none is made. */
  private void setCount(RegisterRow row, int registers) throws BadInput {
    int span = row.span();
    int count = row.type().isText() ? 1 : lengths.values(row);
    if (registers > 0
        && registers != span
        && row.get("bit").isEmpty()
        && findings.questions().isEmpty()) {
      if (registers % span != 0 || registers == 2 || !row.isNumber()) {
        throw new BadInput(
            "the type %s takes %s, but the row has %s registers"
                .formatted(row.type(), span, registers));
      }
      count = registers / span;
    }
    if (count > 1) {
      findings.note(row.line(), "longer than the type, so read as a list of values");
    }
    row.set("count", count > 1 ? String.valueOf(count) : row.text(ColumnRole.COUNT));
  }
}
