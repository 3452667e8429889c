package io.ferrule.convert.row;

import io.ferrule.api.table.TableSources.Answer;
import io.ferrule.convert.cell.CellWords;
import io.ferrule.convert.cell.NumberCell;
import io.ferrule.convert.cell.UnitCell;
import io.ferrule.convert.column.ColumnRole;
import io.ferrule.convert.column.ConversionReport;
import io.ferrule.convert.column.ConvertOptions;
import io.ferrule.convert.column.ConvertOptions.FactorMeaning;
import io.ferrule.mapping.BadInput;
import io.ferrule.mapping.Parsers;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Gives each row its unit, scale and offset, and finds the row that holds its power of ten. */
final class ScaleStep implements RowStep {
  private static final MathContext DIGITS = MathContext.DECIMAL64;
  private static final List<ColumnRole> NUMBERS =
      List.of(
          ColumnRole.FACTOR,
          ColumnRole.SCALE,
          ColumnRole.DIVISOR,
          ColumnRole.OFFSET,
          ColumnRole.RAW_HIGH,
          ColumnRole.SCALED_HIGH);
  private static final Pattern DIVISION = Pattern.compile("(?:1? ?/|÷) ?(.+)");
  private static final Pattern HINT =
      Pattern.compile("(?i)(?<![\\w.])(0[.,]0*1(?![0-9])|(?<![0-9] )[x×*/÷] ?10+\\b)|\\btenths\\b");

  private final ConvertOptions options;
  private final ConversionReport findings;
  private final Map<String, List<RegisterRow>> byName;
  private final Set<Character> decimalMarks = new HashSet<>();
  private final boolean wholeFactors;
  private final boolean allFactorsOne;

  ScaleStep(List<RegisterRow> rows, ConvertOptions options, ConversionReport findings) {
    this.options = options;
    this.findings = findings;
    byName = rows.stream().collect(Collectors.groupingBy(row -> row.text(ColumnRole.NAME)));
    for (RegisterRow row : rows) {
      NUMBERS.forEach(role -> NumberCell.markOf(row.text(role)).ifPresent(decimalMarks::add));
      NumberCell.markOf(UnitCell.parse(row.text(ColumnRole.UNIT)).step())
          .ifPresent(decimalMarks::add);
    }
    List<String> factors =
        rows.stream()
            .filter(RegisterRow::isNumber)
            .map(row -> row.text(ColumnRole.FACTOR))
            .filter(text -> NumberCell.parse(text, '.').isPresent())
            .toList();
    wholeFactors =
        !factors.isEmpty()
            && factors.stream().allMatch(text -> text.matches("[-+−]?[0-9]([.,]0)?"));
    allFactorsOne = factors.stream().allMatch(text -> text.matches("1([.,]00?)?"));
  }

  @Override
  public void fill(RegisterRow row) throws BadInput {
    UnitCell unit = UnitCell.parse(row.text(ColumnRole.UNIT));
    row.set("unit", unit.unit());
    row.set("description", (row.text(ColumnRole.DESCRIPTION) + " " + unit.remark()).strip());
    if (!row.text(ColumnRole.FORMULA).isEmpty()) {
      String title = row.columns().title(ColumnRole.FORMULA);
      throw new BadInput(
          "has a formula; to keep it, add --column with %s or %s"
              .formatted(BadInput.quote(title + "=decode"), BadInput.quote(title + "=ignore")));
    }
    if (!row.isNumber() || !row.text(ColumnRole.DECODE).isEmpty()) {
      return;
    }
    BigDecimal offset =
        row.text(ColumnRole.OFFSET).isEmpty()
            ? BigDecimal.ZERO
            : number(row.text(ColumnRole.OFFSET));
    BigDecimal scale;
    if (usesRanges(row)) {
      BigDecimal rawLow = number(row.text(ColumnRole.RAW_LOW));
      BigDecimal low = number(row.text(ColumnRole.SCALED_LOW));
      scale =
          divide(
              number(row.text(ColumnRole.SCALED_HIGH)).subtract(low),
              number(row.text(ColumnRole.RAW_HIGH)).subtract(rawLow));
      offset = low.subtract(rawLow.multiply(scale), DIGITS);
    } else {
      scale = scale(row, unit);
    }
    if (CellWords.flag(row.text(ColumnRole.NEGATE)).orElse(false)) {
      scale = scale.negate();
      offset = offset.negate();
    }
    row.set("scale", isOne(scale) ? "" : print(scale));
    row.set("offset", offset.signum() == 0 ? "" : print(offset));
    if (isOne(scale)
        && row.type().isInteger()
        && row.get("exponent").isEmpty()
        && HINT.matcher(row.text(ColumnRole.NAME) + " " + row.get("description")).find()) {
      findings.note(
          row.line(), "the text seems to name a factor, but the value is not scaled; check it");
    }
  }

  private static boolean usesRanges(RegisterRow row) {
    String kind = CellWords.key(row.text(ColumnRole.FACTOR));
    return !row.text(ColumnRole.RAW_HIGH).isEmpty()
        && (kind.equals("linear") || !row.columns().has(ColumnRole.FACTOR));
  }

  /** A sheet may give the same factor twice, as 10 and as 0.1V. It applies once. */
  private BigDecimal scale(RegisterRow row, UnitCell unit) throws BadInput {
    List<BigDecimal> scales = new ArrayList<>();
    if (!row.text(ColumnRole.FACTOR).isEmpty()) {
      scales.add(factor(row, row.text(ColumnRole.FACTOR), allFactorsOne));
    }
    if (!unit.factor().isEmpty()) {
      scales.add(factor(row, unit.factor(), false));
    }
    for (String step : List.of(row.text(ColumnRole.SCALE), unit.step())) {
      if (!step.isEmpty()) {
        scales.add(step(step));
      }
    }
    if (!row.text(ColumnRole.DIVISOR).isEmpty()) {
      scales.add(divide(BigDecimal.ONE, number(row.text(ColumnRole.DIVISOR))));
    }
    if (!row.text(ColumnRole.EXPONENT).isEmpty()
        && !linkExponent(row, row.text(ColumnRole.EXPONENT))) {
      scales.add(powerOfTen(number(row.text(ColumnRole.EXPONENT))));
    }
    if (!row.text(ColumnRole.DECIMALS).isEmpty()) {
      scales.add(decimals(row, scales.stream().allMatch(ScaleStep::isOne)));
    }
    List<BigDecimal> different =
        scales.stream()
            .filter(scale -> !isOne(scale))
            .map(BigDecimal::stripTrailingZeros)
            .distinct()
            .toList();
    if (different.size() > 1) {
      throw new BadInput(
          "two columns give different factors; leave one out with --column TITLE=ignore");
    }
    return different.isEmpty() ? BigDecimal.ONE : different.get(0);
  }

  private BigDecimal factor(RegisterRow row, String text, boolean harmless) throws BadInput {
    if (linkExponent(row, text)) {
      return BigDecimal.ONE;
    }
    // A division, or a factor with its unit, says what one raw count is worth.
    if (DIVISION.matcher(text).matches()
        || text.matches("[0-9][0-9.,]* ?[\\p{L}%°&&[^xXeE]]\\D*")) {
      return step(text);
    }
    BigDecimal number = number(text.replaceAll("^[xX×*] ?| ?[xX×]$", ""));
    if (options.factor().isEmpty()) {
      if (!harmless && !isOne(number)) {
        askForMeaning(row, text);
      }
      return BigDecimal.ONE;
    }
    return switch (options.factor().get()) {
      case MULTIPLIES -> number;
      case DIVIDES -> divide(BigDecimal.ONE, number);
      case POWER_OF_TEN -> powerOfTen(number);
    };
  }

  private void askForMeaning(RegisterRow row, String example) {
    List<Answer> answers = new ArrayList<>();
    answers.add(answer(FactorMeaning.MULTIPLIES, "value = raw × factor"));
    answers.add(answer(FactorMeaning.DIVIDES, "value = raw ÷ factor"));
    if (wholeFactors) {
      answers.add(answer(FactorMeaning.POWER_OF_TEN, "value = raw × 10^factor"));
      answers.add(
          new Answer(
              "column=" + row.columns().title(ColumnRole.FACTOR) + "=decimals",
              "value = raw ÷ 10^factor"));
    }
    findings.ask(
        "What does a factor do, such as %s in line %s?"
            .formatted(BadInput.quote(example), row.line()),
        answers);
  }

  private static Answer answer(FactorMeaning meaning, String text) {
    return new Answer("factor=" + Parsers.word(meaning), text);
  }

  /** Decimal places scale a whole number in some sheets, and are only for display in others. */
  private BigDecimal decimals(RegisterRow row, boolean unscaled) throws BadInput {
    String text = row.text(ColumnRole.DECIMALS);
    if (text.matches("[A-Z][A-Z0-9_]*")) {
      // SMA's formats: FIX2 has two decimal places, and TEMP has one.
      int places = text.matches("FIX[0-9]") ? text.charAt(3) - '0' : text.equals("TEMP") ? 1 : 0;
      return BigDecimal.ONE.movePointLeft(places);
    }
    if (row.columns().isChosen(ColumnRole.DECIMALS)) {
      return row.type().isFloat() ? BigDecimal.ONE : powerOfTen(number(text).negate());
    }
    String title = row.columns().title(ColumnRole.DECIMALS);
    if (unscaled && row.type().isInteger() && !text.equals("0")) {
      findings.ask(
          "Does the column " + BadInput.quote(title) + " scale whole numbers?",
          List.of(
              new Answer("column=" + title + "=decimals", "yes: with 1, raw 235 is 23.5"),
              new Answer("column=" + title + "=ignore", "no, it is only for display")));
    }
    findings.leaveOutColumn(title);
    return BigDecimal.ONE;
  }

  /** Whether the text names another row. Of several with that name, the nearest is meant. */
  private boolean linkExponent(RegisterRow row, String text) {
    if (NumberCell.parse(text, '.').isPresent()) {
      return false;
    }
    Optional<RegisterRow> other =
        byName.getOrDefault(text, List.of()).stream()
            .min(Comparator.comparingInt(each -> Math.abs(each.line() - row.line())));
    other.ifPresent(found -> row.set("exponent", found.get("name")));
    return other.isPresent();
  }

  private BigDecimal step(String text) throws BadInput {
    String bare =
        Optional.of(UnitCell.parse(text).step()).filter(step -> !step.isEmpty()).orElse(text);
    Matcher division = DIVISION.matcher(bare);
    return division.matches() ? divide(BigDecimal.ONE, number(division.group(1))) : number(bare);
  }

  private BigDecimal number(String text) throws BadInput {
    Optional<Character> mark =
        options
            .text("decimal")
            .map(word -> word.equals("comma") ? ',' : '.')
            .or(() -> decimalMarks.stream().findFirst().filter(any -> decimalMarks.size() == 1));
    if (mark.isEmpty() && NumberCell.isAmbiguous(text)) {
      findings.ask(
          "Which decimal mark does the sheet use? It has the number " + text + ".",
          List.of(
              new Answer("decimal=point", "1.000 is one, 1,000 is a thousand"),
              new Answer("decimal=comma", "1,000 is one, 1.000 is a thousand")));
    }
    Optional<BigDecimal> number = NumberCell.parse(text, mark.orElse('.'));
    if (number.isEmpty()) {
      throw new BadInput(
          "the factor or offset " + BadInput.quote(text) + " is neither a number nor a row's name");
    }
    return number.get();
  }

  private static BigDecimal divide(BigDecimal number, BigDecimal divisor) throws BadInput {
    if (divisor.signum() == 0) {
      throw new BadInput("the factor would divide by 0");
    }
    return number.divide(divisor, DIGITS);
  }

  private static BigDecimal powerOfTen(BigDecimal power) throws BadInput {
    if (power.stripTrailingZeros().scale() > 0
        || power.abs().compareTo(BigDecimal.valueOf(18)) > 0) {
      throw new BadInput("a power of ten must be a whole number from -18 to 18");
    }
    return BigDecimal.ONE.scaleByPowerOfTen(power.intValue());
  }

  private static boolean isOne(BigDecimal number) {
    return number.compareTo(BigDecimal.ONE) == 0;
  }

  /** With a fourth decimal, 1.125 cannot be taken for a number with a thousands separator. */
  private static String print(BigDecimal number) {
    String text = number.stripTrailingZeros().toPlainString();
    return NumberCell.isAmbiguous(text) ? text + "0" : text;
  }
}
