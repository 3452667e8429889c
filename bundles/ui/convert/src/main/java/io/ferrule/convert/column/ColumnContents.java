package io.ferrule.convert.column;

import io.ferrule.convert.cell.AddressCell;
import io.ferrule.convert.cell.AreaNames;
import io.ferrule.convert.cell.CellWords;
import io.ferrule.convert.cell.NumberCell;
import io.ferrule.convert.cell.TypeName;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** One column's title and cells. The cells can show that the title means something else. */
record ColumnContents(int index, String title, List<String> values) {
  private static final Pattern POWER_OF_TEN = Pattern.compile("10{0,6}|0[.,]0{0,5}1");
  private static final Pattern BARE_HEX =
      Pattern.compile("(?i)(?=.*[a-f])(?=.*[0-9])[0-9a-f]{2,4}");

  /** The role that title and cells suggest together. */
  Optional<ColumnRole.Match> role() {
    Optional<ColumnRole.Match> byTitle = ColumnRole.ofTitle(title);
    ColumnRole role = byTitle.map(ColumnRole.Match::role).orElse(ColumnRole.IGNORE);
    return role == ColumnRole.IGNORE || role == ColumnRole.TYPE || role == ColumnRole.AREA
        ? byCells(role, byTitle)
        : confirmed(role, byTitle);
  }

  /** A title such as "Type" is used for many things, so the cells decide. */
  private Optional<ColumnRole.Match> byCells(ColumnRole role, Optional<ColumnRole.Match> byTitle) {
    if (mostly(cell -> AreaNames.named(cell).isPresent())
        && (role != ColumnRole.IGNORE || any(cell -> cell.length() > 5))) {
      return match(ColumnRole.AREA, 1);
    }
    if (mostly(cell -> CellWords.access(cell).isPresent()) && any(cell -> cell.length() > 1)) {
      return match(ColumnRole.ACCESS, 1);
    }
    if (any(cell -> cell.matches("FIX[0-9]"))) {
      return match(ColumnRole.DECIMALS, -1);
    }
    if (role == ColumnRole.AREA && mostly(cell -> AreaNames.parse(cell).isPresent())) {
      return byTitle;
    }
    if (role != ColumnRole.TYPE) {
      return mostly(cell -> cell.length() > 2 && TypeName.parse(cell).isPresent())
          ? match(ColumnRole.TYPE, 2)
          : byTitle.flatMap(any -> match(ColumnRole.NAME, 2));
    }
    return byTitle;
  }

  private Optional<ColumnRole.Match> confirmed(
      ColumnRole role, Optional<ColumnRole.Match> byTitle) {
    return switch (role) {
      case ADDRESS ->
          holdsAddresses()
              ? byTitle
              : match(knownTypes() * 2 > values.size() ? ColumnRole.TYPE : ColumnRole.NAME, 2);
      case BIT -> holdsSizes() ? match(ColumnRole.LENGTH, 1) : byTitle;
      case ACCESS -> any(cell -> CellWords.access(cell).isPresent()) ? byTitle : Optional.empty();
      case LENGTH ->
          byTitle.get().rank() == 0 || any(cell -> NumberCell.count(cell).isPresent())
              ? byTitle
              : match(ColumnRole.NAME, 2);
      default -> byTitle;
    };
  }

  boolean holdsAddresses() {
    boolean hex = isHex();
    return count(cell -> AddressCell.parse(cell, hex).isPresent()) * 3 > values.size();
  }

  /** Whether its numbers are hex without saying so, as 000A is. */
  boolean isHex() {
    if (title.matches("(?i).*\\bhex.*") && !title.matches("(?i).*\\bdec.*")) {
      return true;
    }
    int lettered = count(cell -> BARE_HEX.matcher(cell).matches());
    return lettered * 20 > values.size() && !any(cell -> cell.matches("[0-9]{5,}"));
  }

  /** Whether it has only numbers such as 1, 10 and 0.1, and so may be a factor. */
  boolean holdsFactors() {
    return !any(cell -> !POWER_OF_TEN.matcher(cell).matches())
        && values.stream().distinct().count() > 1;
  }

  /** Whether it has the digits 3 or 4, which are both function codes and prefixes. */
  boolean holdsBareDigits() {
    return any(cell -> cell.matches("[34]")) && !any(cell -> !cell.matches("[0134]"));
  }

  int knownTypes() {
    return count(cell -> TypeName.parse(cell).isPresent());
  }

  List<Integer> addresses() {
    boolean hex = isHex();
    return values.stream()
        .flatMap(cell -> AddressCell.parse(cell, hex).stream())
        .map(AddressCell::number)
        .toList();
  }

  private boolean holdsSizes() {
    return any(cell -> cell.matches("16|32")) && !any(cell -> !cell.matches("1|8|16|32|48|64"));
  }

  private static Optional<ColumnRole.Match> match(ColumnRole role, int rank) {
    return Optional.of(new ColumnRole.Match(role, rank));
  }

  private boolean mostly(Predicate<String> test) {
    return count(test) * 2 > values.size();
  }

  private boolean any(Predicate<String> test) {
    return values.stream().anyMatch(test);
  }

  private int count(Predicate<String> test) {
    return (int) values.stream().filter(test).count();
  }
}
