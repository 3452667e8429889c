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

/** Which rows lie in which byte of the station's memory. It does not change once made. */
final class Layout {
  private final List<ServerRow<Address>> rows;
  private final Map<Cell, List<Slot>> cells = new HashMap<>();

  private record Cell(Area area, int offset) {}

  /**
   * The rows that an item touches.
   *
   * @param gaps some byte of it, or its one bit, belongs to no row
   */
  record Cover(List<Slot> slots, boolean gaps) {}

  /** Reports rows that overlap, or that lie where a station has no memory. */
  Layout(List<ServerRow<Address>> rows) {
    this.rows = rows;
    for (ServerRow<Address> row : rows) {
      if (row.address().area().numbered()) {
        row.error("a PPI slave has no timers or counters; use V memory, such as VW100");
      } else {
        add(new Slot(row));
      }
    }
  }

  List<ServedPoint> served() {
    return rows.stream().map(ServerRow::served).toList();
  }

  Cover cover(Item item) {
    Area area = item.area().orElseThrow();
    Set<Slot> slots = new LinkedHashSet<>();
    boolean gaps = false;
    for (int offset = item.offset(); offset < item.offset() + item.length(); offset++) {
      boolean mapped = false;
      for (Slot slot : cells.getOrDefault(new Cell(area, offset), List.of())) {
        mapped |= !item.isBit();
        if ((slot.mask(offset) & Slot.mask(item, offset)) != 0) {
          slots.add(slot);
          mapped = true;
        }
      }
      gaps |= !mapped;
    }
    return new Cover(List.copyOf(slots), gaps);
  }

  private void add(Slot slot) {
    Address address = slot.row().address();
    for (int offset = slot.start(); offset < slot.end(); offset++) {
      List<Slot> here =
          cells.computeIfAbsent(new Cell(address.area(), offset), cell -> new ArrayList<>(1));
      for (Slot other : here) {
        if ((other.mask(offset) & slot.mask(offset)) != 0) {
          slot.row()
              .error(
                  "%s overlaps %s in line %s; addresses count bytes, so a word takes 2"
                      .formatted(address, other.row().address(), other.row().line()));
          return;
        }
      }
      here.add(slot);
    }
  }
}
