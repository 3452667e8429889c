package io.ferrule.mapping.value;

import io.ferrule.api.point.Value;
import io.ferrule.mapping.BadInput;
import io.ferrule.mapping.csv.CellText;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.LongStream;

/**
 * A multi-state point's texts. Its values are 1, 2, and so on, whatever the device calls them.
 *
 * @param codes the device's number for each state
 * @param numbered the table gave those numbers; else they are 1, 2, and so on
 */
public record StateTexts(List<String> texts, List<Long> codes, boolean numbered) {
  public static final StateTexts NONE = new StateTexts(List.of(), List.of(), false);

  private static final int MAX_STATES = 256;
  private static final Pattern NUMBERED =
      Pattern.compile("(?i)(?:0x([0-9a-f]{1,15})|(-?[0-9]{1,18})) *(?:=|:(?![0-9])| - ) *(.*)");

  public static StateTexts parse(String cell) throws BadInput {
    List<String> items = items(cell);
    if (items.size() < 2 || items.size() > MAX_STATES || items.contains("")) {
      throw BadInput.expected(
          "2 to " + MAX_STATES + " texts, such as Off|Low|High or 0=Off|1=Low|4=High", cell);
    }
    if (items.stream().noneMatch(item -> NUMBERED.matcher(item).matches())) {
      return new StateTexts(items, LongStream.rangeClosed(1, items.size()).boxed().toList(), false);
    }
    List<String> texts = new ArrayList<>();
    List<Long> codes = new ArrayList<>();
    for (String item : items) {
      Matcher match = NUMBERED.matcher(item);
      if (!match.matches() || match.group(3).isEmpty()) {
        throw BadInput.expected("NUMBER=TEXT for every state or for none", item);
      }
      long code =
          match.group(1) == null
              ? Long.parseLong(match.group(2))
              : Long.parseLong(match.group(1), 16);
      if (codes.contains(code)) {
        throw new BadInput("two states have the number " + code);
      }
      codes.add(code);
      texts.add(match.group(3));
    }
    return new StateTexts(List.copyOf(texts), List.copyOf(codes), true);
  }

  Value stateOf(Value code) throws BadInput {
    if (codes.isEmpty()) {
      return code;
    }
    int index = exact(code).map(codes::indexOf).orElse(-1);
    if (index < 0) {
      throw new BadInput(code + " is not one of the states " + numbers());
    }
    return Value.of(index + 1);
  }

  public Value codeOf(Value state) throws BadInput {
    if (codes.isEmpty()) {
      return state;
    }
    long number = exact(state).orElse(0L);
    if (number < 1 || number > codes.size()) {
      throw new BadInput(state + " is not one of the states 1 to " + codes.size());
    }
    return Value.of(codes.get((int) number - 1));
  }

  @Override
  public String toString() {
    return codes.isEmpty() ? "" : ", states " + numbers();
  }

  private String numbers() {
    return numbered
        ? codes.stream().map(String::valueOf).collect(Collectors.joining("|"))
        : "1 to " + codes.size();
  }

  private static List<String> items(String cell) {
    String between =
        cell.contains("|") ? "\\|" : cell.contains("\n") ? "\n" : cell.contains(";") ? ";" : ",";
    return Pattern.compile(between)
        .splitAsStream(cell)
        .map(item -> CellText.strip(CellText.oneLine(item)))
        .toList();
  }

  private static Optional<Long> exact(Value value) {
    return value
        .number()
        .filter(number -> number.compareTo(BigDecimal.valueOf(number.longValue())) == 0)
        .map(BigDecimal::longValue);
  }
}
