package io.ferrule.modbus.slave;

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
final class AddressMap {
  private final List<ServerRow<Address>> rows;
  private final ModbusSyntax syntax;
  private final Map<Area, Layout> readable = new EnumMap<>(Area.class);
  private final Map<Area, Layout> writable = new EnumMap<>(Area.class);

  /** Reports overlaps as errors of their rows. */
  AddressMap(List<ServerRow<Address>> rows, ModbusSyntax syntax) {
    this.rows = rows;
    this.syntax = syntax;
    Set<List<Integer>> reported = new HashSet<>();
    BiConsumer<ServerRow<Address>, ServerRow<Address>> clash =
        (row, earlier) -> {
          if (reported.add(List.of(row.line(), earlier.line()))) {
            row.error(
                "%s overlaps %s on line %d".formatted(place(row), place(earlier), earlier.line()));
          }
        };
    for (Area area : Area.values()) {
      List<ServerRow<Address>> own =
          rows.stream().filter(row -> row.address().area() == area).toList();
      readable.put(
          area, new Layout(own.stream().filter(row -> row.access().readable()).toList(), clash));
      writable.put(
          area, new Layout(own.stream().filter(row -> row.access().writable()).toList(), clash));
    }
  }

  Layout readable(Area area) {
    return Objects.requireNonNull(readable.get(area));
  }

  Layout writable(Area area) {
    return Objects.requireNonNull(writable.get(area));
  }

  List<ServedPoint> served() {
    return rows.stream().map(ServerRow::served).toList();
  }

  /** A wire address as the table writes it. */
  String address(Area area, int offset) {
    return syntax.format(new Address(area, offset));
  }

  /** Such as {@code meter/power at holding:0-1}. */
  String place(ServerRow<Address> row) {
    int start = Rows.start(row);
    return row.point()
        + " at "
        + row.address().area().range(start + syntax.base(), Rows.end(row) - start);
  }
}
