package io.ferrule.convert.column;

import io.ferrule.api.table.TableSources.Answer;
import io.ferrule.convert.cell.CellWords;
import io.ferrule.convert.file.SheetRow;
import io.ferrule.mapping.BadInput;
import io.ferrule.mapping.Parsers;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Which column of a section has which role. */
public final class SheetColumns {
  /** Where two columns could have one of these roles, the wrong one would give wrong values. */
  private static final Set<ColumnRole> ASKED =
      EnumSet.of(ColumnRole.ADDRESS, ColumnRole.FACTOR, ColumnRole.LENGTH);

  private final Map<ColumnRole, ColumnContents> byRole = new EnumMap<>(ColumnRole.class);
  private final SheetSection section;
  private final ConvertOptions options;
  private final ConversionReport findings;
  private final boolean hex;

  public SheetColumns(SheetSection section, ConvertOptions options, ConversionReport findings) {
    this.section = section;
    this.options = options;
    this.findings = findings;
    List<ColumnContents> filled =
        IntStream.range(0, section.titles().size())
            .mapToObj(at -> new ColumnContents(at, section.titles().get(at), section.values(at)))
            .filter(column -> !column.values().isEmpty())
            .toList();
    assign(filled);
    List<ColumnContents> undecided =
        filled.stream().filter(column -> options.role(column.title()).isEmpty()).toList();
    settleOffset();
    if (!has(ColumnRole.ADDRESS)) {
      askForAddress(undecided);
    }
    if (!has(ColumnRole.NAME)) {
      move(ColumnRole.DESCRIPTION, ColumnRole.NAME);
      undecided.stream()
          .filter(column -> !byRole.containsValue(column))
          .filter(
              column -> column.role().filter(it -> it.role() == ColumnRole.DESCRIPTION).isPresent())
          .findFirst()
          .ifPresent(column -> byRole.put(ColumnRole.DESCRIPTION, column));
    }
    undecided.forEach(this::askIfUnclear);
    filled.stream()
        .filter(column -> !byRole.containsValue(column))
        .forEach(column -> findings.leaveOutColumn(column.title()));
    hex = find(ColumnRole.ADDRESS).filter(ColumnContents::isHex).isPresent();
  }

  public boolean has(ColumnRole role) {
    return byRole.containsKey(role);
  }

  /** A row's cell; empty if there is no such column, or the cell has only a dash or the like. */
  public String text(SheetRow row, ColumnRole role) {
    String text = find(role).map(column -> row.cell(column.index())).orElse("");
    return CellWords.isNothing(text) && (role != ColumnRole.SIGNED || !text.equals("-"))
        ? ""
        : text;
  }

  public String title(ColumnRole role) {
    return find(role).map(ColumnContents::title).orElse("");
  }

  /** Whether the user gave a column this role. */
  public boolean isChosen(ColumnRole role) {
    return options.role(title(role)).isPresent();
  }

  public boolean hasTitle(String title) {
    return section.titles().stream().map(CellWords::key).anyMatch(CellWords.key(title)::equals);
  }

  /** Whether addresses are hex even without a mark. */
  public boolean hasHexAddresses() {
    return hex;
  }

  private Optional<ColumnContents> find(ColumnRole role) {
    return Optional.ofNullable(byRole.get(role));
  }

  private void assign(List<ColumnContents> filled) {
    Map<ColumnRole, TreeMap<Integer, List<ColumnContents>>> ranked =
        new EnumMap<>(ColumnRole.class);
    for (ColumnContents column : filled) {
      options
          .role(column.title())
          .map(role -> new ColumnRole.Match(role, -2))
          .or(column::role)
          .filter(match -> match.role() != ColumnRole.IGNORE)
          .ifPresent(
              match ->
                  ranked
                      .computeIfAbsent(match.role(), any -> new TreeMap<>())
                      .computeIfAbsent(rank(match), any -> new ArrayList<>())
                      .add(column));
    }
    ranked.forEach((role, ranks) -> byRole.put(role, choose(role, ranks.firstEntry().getValue())));
  }

  /** Of two columns with types, the cells decide and not the titles. */
  private static int rank(ColumnRole.Match match) {
    return match.role() == ColumnRole.TYPE ? Math.min(match.rank(), 0) : match.rank();
  }

  private ColumnContents choose(ColumnRole role, List<ColumnContents> rivals) {
    ColumnContents first = rivals.get(0);
    if (role == ColumnRole.TYPE) {
      return Collections.max(rivals, Comparator.comparingInt(ColumnContents::knownTypes));
    }
    if (rivals.size() == 1 || !ASKED.contains(role) || options.role(first.title()).isPresent()) {
      return Collections.max(rivals, Comparator.comparingInt(column -> column.values().size()));
    }
    boolean agree =
        role == ColumnRole.ADDRESS
            && rivals.stream().allMatch(column -> column.addresses().equals(first.addresses()));
    if (!agree) {
      ask("Which column gives the " + Parsers.word(role) + "?", rivals, role);
    }
    return first;
  }

  /** "Offset" can be the address, the address again in another form, or a number to add. */
  private void settleOffset() {
    ColumnContents offset = byRole.get(ColumnRole.OFFSET);
    if (offset == null || isChosen(ColumnRole.OFFSET)) {
      return;
    }
    if (!has(ColumnRole.ADDRESS)) {
      move(ColumnRole.OFFSET, ColumnRole.ADDRESS);
      return;
    }
    List<Integer> numbers = offset.addresses();
    List<Integer> addresses =
        find(ColumnRole.ADDRESS).map(ColumnContents::addresses).orElse(List.of());
    boolean repeats =
        numbers.size() > 1
            && numbers.size() == addresses.size()
            && numbers.stream().distinct().count() > 1
            && IntStream.range(0, numbers.size())
                    .map(at -> Math.floorMod(addresses.get(at) - numbers.get(at), 10_000))
                    .distinct()
                    .count()
                == 1;
    if (repeats) {
      byRole.remove(ColumnRole.OFFSET);
    } else if (numbers.stream().distinct().count() * 2 > offset.values().size()
        && numbers.stream().anyMatch(number -> number > 0)) {
      findings.ask(
          "Is the column %s added to the value, or is it a position?"
              .formatted(BadInput.quote(offset.title())),
          List.of(
              answer(offset, ColumnRole.IGNORE, "it is a position; leave it out"),
              answer(offset, ColumnRole.OFFSET, "add it to the scaled value")));
    }
  }

  private void askForAddress(List<ColumnContents> undecided) {
    List<ColumnContents> possible =
        undecided.stream().filter(ColumnContents::holdsAddresses).toList();
    if (!possible.isEmpty()) {
      ask("Which column gives the address?", possible, ColumnRole.ADDRESS);
      byRole.put(ColumnRole.ADDRESS, possible.get(0));
    }
  }

  private void askIfUnclear(ColumnContents column) {
    String title = BadInput.quote(column.title());
    if (!byRole.containsValue(column) && !has(ColumnRole.FACTOR) && column.holdsFactors()) {
      findings.ask(
          "The column " + title + " has numbers such as 1 and 10. Do they scale the values?",
          List.of(
              answer(column, ColumnRole.SCALE, "they multiply the raw value"),
              answer(column, ColumnRole.DIVISOR, "they divide the raw value"),
              answer(column, ColumnRole.IGNORE, "no; leave the column out")));
    }
    boolean saysFunction =
        ColumnRole.ofTitle(column.title())
            .equals(Optional.of(new ColumnRole.Match(ColumnRole.AREA, 0)));
    if (column.equals(byRole.get(ColumnRole.AREA)) && !saysFunction && column.holdsBareDigits()) {
      findings.ask(
          "What are the digits in the column " + title + "?",
          List.of(
              answer(column, ColumnRole.AREA, "function codes: 3 is holding, 4 is input"),
              answer(column, ColumnRole.AREA_PREFIX, "prefixes: 4 is holding, 3 is input")));
    }
  }

  private void ask(String text, List<ColumnContents> columns, ColumnRole role) {
    findings.ask(
        text,
        columns.stream()
            .map(
                column ->
                    answer(
                        column, role, "it starts with " + BadInput.quote(column.values().get(0))))
            .toList());
  }

  private static Answer answer(ColumnContents column, ColumnRole role, String meaning) {
    return new Answer("column=" + column.title() + "=" + Parsers.word(role), meaning);
  }

  private void move(ColumnRole from, ColumnRole to) {
    ColumnContents column = byRole.remove(from);
    if (column != null) {
      byRole.put(to, column);
    }
  }
}
