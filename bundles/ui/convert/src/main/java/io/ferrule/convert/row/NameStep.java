package io.ferrule.convert.row;

import io.ferrule.api.point.StatusPoint;
import io.ferrule.convert.column.ColumnRole;
import io.ferrule.convert.column.ConversionReport;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Gives each row a name of its own. A name that the sheet repeats gets the row's address added. */
final class NameStep implements RowStep {
  private static final int LONGEST = 150;

  private final ConversionReport findings;
  private final Map<String, Long> uses;
  private final Set<String> taken = new HashSet<>();

  NameStep(List<RegisterRow> rows, ConversionReport findings) {
    this.findings = findings;
    uses =
        new HashMap<>(
            rows.stream().collect(Collectors.groupingBy(NameStep::own, Collectors.counting())));
    Stream.of(StatusPoint.values())
        .forEach(status -> uses.merge(status.info().name(), 1L, Long::sum));
    taken.addAll(uses.keySet());
  }

  /** Square brackets are left to the points that {@code count} makes, and / to device/name. */
  private static String own(RegisterRow row) {
    String name =
        row.text(ColumnRole.NAME).isEmpty()
            ? row.text(ColumnRole.DESCRIPTION)
            : row.text(ColumnRole.NAME);
    return name.codePoints()
        .limit(LONGEST)
        .mapToObj(Character::toString)
        .collect(Collectors.joining())
        .replace('[', '(')
        .replace(']', ')')
        .replace('/', '-')
        .strip();
  }

  @Override
  public void fill(RegisterRow row) {
    String name = own(row);
    if (name.isEmpty() || uses.getOrDefault(name, 0L) > 1) {
      findings.note(
          row.line(),
          name.isEmpty()
              ? "no name, so the address is used"
              : "the name is used more than once, so the address is added");
      int bit = row.address().bit();
      name =
          (name.isEmpty() ? "register" : name)
              + " "
              + row.address().digits()
              + (bit < 0 ? "" : "." + bit);
      while (!taken.add(name)) {
        name += " line " + row.line();
      }
    }
    row.set("name", name);
  }
}
