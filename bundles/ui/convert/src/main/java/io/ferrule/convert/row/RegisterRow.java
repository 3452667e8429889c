package io.ferrule.convert.row;

import io.ferrule.convert.cell.AddressCell;
import io.ferrule.convert.column.ColumnRole;
import io.ferrule.convert.column.SheetColumns;
import io.ferrule.convert.file.SheetRow;
import io.ferrule.mapping.DataType;
import io.ferrule.modbus.Address;
import io.ferrule.modbus.Area;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** A row of the sheet that has an address, and the table's row that is being made from it. */
final class RegisterRow {
  private final SheetRow source;
  private final SheetColumns columns;
  private final AddressCell address;
  private final Optional<Area> heading;
  private final Map<String, String> cells = new HashMap<>();
  private Address place = new Address(Area.HOLDING, 0);
  private DataType type = DataType.UINT16;

  /** The heading is the area that a line above the row names. */
  RegisterRow(SheetRow source, SheetColumns columns, AddressCell address, Optional<Area> heading) {
    this.source = source;
    this.columns = columns;
    this.address = address;
    this.heading = heading;
  }

  int line() {
    return source.line();
  }

  SheetColumns columns() {
    return columns;
  }

  /** The sheet's cell. */
  String text(ColumnRole role) {
    return columns.text(source, role);
  }

  AddressCell address() {
    return address;
  }

  Optional<Area> heading() {
    return heading;
  }

  /** The table's cell. */
  String get(String column) {
    return cells.getOrDefault(column, "");
  }

  void set(String column, String text) {
    cells.put(column, text);
  }

  Address place() {
    return place;
  }

  void setPlace(Address place) {
    this.place = place;
    set("address", place.print(0));
  }

  DataType type() {
    return type;
  }

  void setType(DataType type) {
    this.type = type;
    set("type", type.toString());
  }

  /** The registers or bits that one value takes. */
  int span() {
    return (type.size() + 1) / 2;
  }

  /** Whether its value is a number, and so can be scaled. */
  boolean isNumber() {
    return !type.isBool() && !type.isText() && !get("bit").matches("[0-9]+");
  }
}
