package io.ferrule.convert.column;

import io.ferrule.api.table.TableSources.Answer;
import io.ferrule.convert.cell.Words;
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
public final class Columns {
  /** Where two columns could have one of these roles, the wrong one would give wrong values. */
  private static final Set<Role> ASKED = EnumSet.of(Role.ADDRESS, Role.FACTOR, Role.LENGTH);

  private final Map<Role, ColumnContents> byRole = new EnumMap<>(Role.class);
  private final Section section;
  private final ConvertOptions options;
  private final Findings findings;
  private final boolean hex;

  public Columns(Section section, ConvertOptions options, Findings findings) {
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
    if (!has(Role.ADDRESS)) {
      askForAddress(undecided);
    }
    if (!has(Role.NAME)) {
      move(Role.DESCRIPTION, Role.NAME);
      undecided.stream()
          .filter(column -> !byRole.containsValue(column))
          .filter(column -> column.role().filter(it -> it.role() == Role.DESCRIPTION).isPresent())
          .findFirst()
          .ifPresent(column -> byRole.put(Role.DESCRIPTION, column));
    }
    undecided.forEach(this::askIfUnclear);
    filled.stream()
        .filter(column -> !byRole.containsValue(column))
        .forEach(column -> findings.leaveOutColumn(column.title()));
    hex = find(Role.ADDRESS).filter(ColumnContents::isHex).isPresent();
  }

  public boolean has(Role role) {
    return byRole.containsKey(role);
  }

  /** A row's cell; empty if there is no such column, or the cell has only a dash or the like. */
  public String text(SheetRow row, Role role) {
    String text = find(role).map(column -> row.cell(column.index())).orElse("");
    return Words.isNothing(text) && (role != Role.SIGNED || !text.equals("-")) ? "" : text;
  }

  public String title(Role role) {
    return find(role).map(ColumnContents::title).orElse("");
  }

  /** Whether the user gave a column this role. */
  public boolean isChosen(Role role) {
    return options.role(title(role)).isPresent();
  }

  public boolean hasTitle(String title) {
    return section.titles().stream().map(Words::key).anyMatch(Words.key(title)::equals);
  }

  /** Whether addresses are hex even without a mark. */
  public boolean hasHexAddresses() {
    return hex;
  }

  private Optional<ColumnContents> find(Role role) {
    return Optional.ofNullable(byRole.get(role));
  }

  private void assign(List<ColumnContents> filled) {
    Map<Role, TreeMap<Integer, List<ColumnContents>>> ranked = new EnumMap<>(Role.class);
    for (ColumnContents column : filled) {
      options
          .role(column.title())
          .map(role -> new Role.Match(role, -2))
          .or(column::role)
          .filter(match -> match.role() != Role.IGNORE)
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
  private static int rank(Role.Match match) {
    return match.role() == Role.TYPE ? Math.min(match.rank(), 0) : match.rank();
  }

  private ColumnContents choose(Role role, List<ColumnContents> rivals) {
    ColumnContents first = rivals.get(0);
    if (role == Role.TYPE) {
      return Collections.max(rivals, Comparator.comparingInt(ColumnContents::knownTypes));
    }
    if (rivals.size() == 1 || !ASKED.contains(role) || options.role(first.title()).isPresent()) {
      return Collections.max(rivals, Comparator.comparingInt(column -> column.values().size()));
    }
    boolean agree =
        role == Role.ADDRESS
            && rivals.stream().allMatch(column -> column.addresses().equals(first.addresses()));
    if (!agree) {
      ask("Which column gives the " + Parsers.word(role) + "?", rivals, role);
    }
    return first;
  }

  /** "Offset" can be the address, the address again in another form, or a number to add. */
  private void settleOffset() {
    ColumnContents offset = byRole.get(Role.OFFSET);
    if (offset == null || isChosen(Role.OFFSET)) {
      return;
    }
    if (!has(Role.ADDRESS)) {
      move(Role.OFFSET, Role.ADDRESS);
      return;
    }
    List<Integer> numbers = offset.addresses();
    List<Integer> addresses = find(Role.ADDRESS).map(ColumnContents::addresses).orElse(List.of());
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
      byRole.remove(Role.OFFSET);
    } else if (numbers.stream().distinct().count() * 2 > offset.values().size()
        && numbers.stream().anyMatch(number -> number > 0)) {
      findings.ask(
          "Is the column %s added to the value, or is it a position?"
              .formatted(BadInput.quote(offset.title())),
          List.of(
              answer(offset, Role.IGNORE, "it is a position; leave it out"),
              answer(offset, Role.OFFSET, "add it to the scaled value")));
    }
  }

  private void askForAddress(List<ColumnContents> undecided) {
    List<ColumnContents> possible =
        undecided.stream().filter(ColumnContents::holdsAddresses).toList();
    if (!possible.isEmpty()) {
      ask("Which column gives the address?", possible, Role.ADDRESS);
      byRole.put(Role.ADDRESS, possible.get(0));
    }
  }

  private void askIfUnclear(ColumnContents column) {
    String title = BadInput.quote(column.title());
    if (!byRole.containsValue(column) && !has(Role.FACTOR) && column.holdsFactors()) {
      findings.ask(
          "The column " + title + " has numbers such as 1 and 10. Do they scale the values?",
          List.of(
              answer(column, Role.SCALE, "they multiply the raw value"),
              answer(column, Role.DIVISOR, "they divide the raw value"),
              answer(column, Role.IGNORE, "no; leave the column out")));
    }
    boolean saysFunction =
        Role.ofTitle(column.title()).equals(Optional.of(new Role.Match(Role.AREA, 0)));
    if (column.equals(byRole.get(Role.AREA)) && !saysFunction && column.holdsBareDigits()) {
      findings.ask(
          "What are the digits in the column " + title + "?",
          List.of(
              answer(column, Role.AREA, "function codes: 3 is holding, 4 is input"),
              answer(column, Role.AREA_PREFIX, "prefixes: 4 is holding, 3 is input")));
    }
  }

  private void ask(String text, List<ColumnContents> columns, Role role) {
    findings.ask(
        text,
        columns.stream()
            .map(
                column ->
                    answer(
                        column, role, "it starts with " + BadInput.quote(column.values().get(0))))
            .toList());
  }

  private static Answer answer(ColumnContents column, Role role, String meaning) {
    return new Answer("column=" + column.title() + "=" + Parsers.word(role), meaning);
  }

  private void move(Role from, Role to) {
    ColumnContents column = byRole.remove(from);
    if (column != null) {
      byRole.put(to, column);
    }
  }
}
