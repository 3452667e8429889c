package io.ferrule.modbus.slave.table;

import io.ferrule.api.config.ServedPoint;
import io.ferrule.mapping.ServerRow;
import io.ferrule.modbus.Address;
import io.ferrule.modbus.Area;
import io.ferrule.modbus.ModbusSyntax;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;

/**
 * A slave's table, by address. Reading and writing are kept apart, so that one address can show a
 * feedback and take a command.
 */
public final class RegisterMap {
  private final List<ServerRow<Address>> rows;
  private final ModbusSyntax syntax;
  private final Map<Area, AreaRowIndex> readable = new EnumMap<>(Area.class);
  private final Map<Area, AreaRowIndex> writable = new EnumMap<>(Area.class);

  /** Reports overlaps as errors of their rows. */
  public RegisterMap(List<ServerRow<Address>> rows, ModbusSyntax syntax) {
    this.rows = rows;
    this.syntax = syntax;
    Set<List<Integer>> reported = new HashSet<>();
    BiConsumer<ServerRow<Address>, ServerRow<Address>> onOverlap =
        (row, earlier) -> {
          if (reported.add(List.of(row.line(), earlier.line()))) {
            row.error(
                "%s overlaps %s on line %d"
                    .formatted(describe(row), describe(earlier), earlier.line()));
          }
        };
    for (Area area : Area.values()) {
      List<ServerRow<Address>> own =
          rows.stream().filter(row -> row.address().area() == area).toList();
      readable.put(
          area,
          new AreaRowIndex(
              own.stream().filter(row -> row.access().readable()).toList(), onOverlap));
      writable.put(
          area,
          new AreaRowIndex(
              own.stream().filter(row -> row.access().writable()).toList(), onOverlap));
    }
  }

  public AreaRowIndex readable(Area area) {
    return Objects.requireNonNull(readable.get(area));
  }

  AreaRowIndex writable(Area area) {
    return Objects.requireNonNull(writable.get(area));
  }

  public List<ServedPoint> served() {
    return rows.stream().map(ServerRow::served).toList();
  }

  /** A wire address as the table writes it. */
  public String address(Area area, int offset) {
    return syntax.format(new Address(area, offset));
  }

  /** A row as messages name it, such as {@code meter/power at holding:0-1}. */
  public String describe(ServerRow<Address> row) {
    int start = RowAddresses.start(row);
    return (row.constant().isPresent() ? "the constant" : row.point())
        + " at "
        + row.address().area().range(start + syntax.base(), RowAddresses.end(row) - start);
  }
}
