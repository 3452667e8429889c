package io.ferrule.ppi.slave;

import io.ferrule.api.config.ServedPoint;
import io.ferrule.mapping.ServerRow;
import io.ferrule.s7.Address;
import io.ferrule.s7.Area;
import io.ferrule.s7.Item;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Maps each byte of the station's memory to the table rows that use it. Immutable. */
final class StationMemoryMap {
  private final List<ServerRow<Address>> rows;
  private final Map<ByteAddress, List<MappedVariable>> cells = new HashMap<>();

  private record ByteAddress(Area area, int offset) {}

  /**
   * The rows that an item touches.
   *
   * @param gaps some byte of it, or its one bit, belongs to no row
   */
  record ItemCoverage(List<MappedVariable> variables, boolean gaps) {}

  /** Reports rows that overlap, or that lie where a station has no memory. */
  StationMemoryMap(List<ServerRow<Address>> rows) {
    this.rows = rows;
    for (ServerRow<Address> row : rows) {
      if (row.address().area().numbered()) {
        row.error("a PPI slave has no timers or counters; use V memory, such as VW100");
      } else {
        add(new MappedVariable(row));
      }
    }
  }

  List<ServedPoint> served() {
    return rows.stream().map(ServerRow::served).toList();
  }

  ItemCoverage coverage(Item item) {
    Area area = item.area().orElseThrow();
    Set<MappedVariable> variables = new LinkedHashSet<>();
    boolean gaps = false;
    for (int offset = item.offset(); offset < item.offset() + item.length(); offset++) {
      boolean mapped = false;
      for (MappedVariable variable : cells.getOrDefault(new ByteAddress(area, offset), List.of())) {
        mapped |= !item.isBit();
        if ((variable.mask(offset) & MappedVariable.mask(item, offset)) != 0) {
          variables.add(variable);
          mapped = true;
        }
      }
      gaps |= !mapped;
    }
    return new ItemCoverage(List.copyOf(variables), gaps);
  }

  private void add(MappedVariable variable) {
    Address address = variable.row().address();
    for (int offset = variable.start(); offset < variable.end(); offset++) {
      List<MappedVariable> here =
          cells.computeIfAbsent(
              new ByteAddress(address.area(), offset), cell -> new ArrayList<>(1));
      for (MappedVariable other : here) {
        if ((other.mask(offset) & variable.mask(offset)) != 0) {
          variable
              .row()
              .error(
                  "%s overlaps %s in line %s; addresses count bytes, so a word takes 2"
                      .formatted(address, other.row().address(), other.row().line()));
          return;
        }
      }
      here.add(variable);
    }
  }
}
