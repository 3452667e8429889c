package io.ferrule.convert.template;

import io.ferrule.api.point.Access;
import io.ferrule.api.point.ValueType;
import io.ferrule.convert.row.TableCsv;
import io.ferrule.mapping.BadInput;
import io.ferrule.mapping.Conversion;
import io.ferrule.mapping.DataType;
import io.ferrule.mapping.DeviceRow;
import io.ferrule.modbus.Address;
import io.ferrule.modbus.Area;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * A Modbus slave's table that serves a device's points read-only, in the device table's order.
 * Values are served as scaled, high word first, so that a master needs no factors.
 */
public final class ServedTable {
  private final List<List<String>> lines = new ArrayList<>();
  private int registers;
  private int bits;

  private ServedTable() {}

  /** Points are named without their device, for the key {@code default.device}. */
  public static String of(List<DeviceRow<Address>> rows, Consumer<String> warnings) {
    ServedTable table = new ServedTable();
    table.lines.add(List.of("point", "address", "type", "access", "description"));
    for (DeviceRow<Address> row : rows) {
      if (row.name().contains("/")) {
        warnings.accept(
            BadInput.quote(row.name()) + " is not in the Modbus map, as its name has a /");
      } else if (row.access() != Access.WRITE && !table.add(row)) {
        warnings.accept("the Modbus map is full at " + BadInput.quote(row.name()));
        break;
      }
    }
    return "# What the Modbus master sees. Each point needs a row in device.csv.\n"
        + TableCsv.write(table.lines);
  }

  private boolean add(DeviceRow<Address> row) {
    DataType type = servedType(row);
    int offset = type.isBool() ? bits++ : registers;
    registers += type.isBool() ? 0 : (type.size() + 1) / 2;
    if (Math.max(bits, registers) > Area.SIZE) {
      return false;
    }
    String address = (type.isBool() ? Area.DISCRETE : Area.HOLDING).range(offset, 1);
    return lines.add(List.of(row.name(), address, type.toString(), "r", row.info().unit()));
  }

  /** A whole number that is not scaled keeps its type, since a float would round a counter. */
  private static DataType servedType(DeviceRow<Address> row) {
    Conversion conversion = row.conversion();
    DataType type = conversion.type();
    boolean plain =
        row.exponent().isEmpty() && conversion.equals(Conversion.of(type, conversion.order()));
    if (conversion.valueType() == ValueType.BOOL) {
      return DataType.BOOL;
    }
    if (type.isText() || (plain && type.toString().matches("u?int(16|32|64)"))) {
      return type;
    }
    return type.size() > 4 ? DataType.FLOAT64 : DataType.FLOAT32;
  }
}
