package io.ferrule.modbus.slave.table;

import io.ferrule.mapping.Conversion;
import io.ferrule.mapping.ServerRow;
import io.ferrule.modbus.Address;
import io.ferrule.modbus.ModbusSyntax;

/** The addresses and bits that a table row occupies. */
public final class RowAddresses {
  private RowAddresses() {}

  public static int start(ServerRow<Address> row) {
    return row.address().offset();
  }

  /** The first address after the row. */
  public static int end(ServerRow<Address> row) {
    return start(row) + ModbusSyntax.span(row.address().area(), row.conversion());
  }

  /** The bits that the row uses in one of its bytes. */
  public static int mask(ServerRow<Address> row, int index) {
    Conversion conversion = row.conversion();
    return conversion.isBitField()
        ? (int) (conversion.mask() >>> (Byte.SIZE * (conversion.size() - 1 - index))) & 0xFF
        : 0xFF;
  }

  /** The bits that the row uses at one of its addresses. */
  public static int maskAt(ServerRow<Address> row, int address) {
    int index = 2 * (address - start(row));
    return row.address().area().bits() ? 1 : mask(row, index) << Byte.SIZE | mask(row, index + 1);
  }

  static boolean overlap(ServerRow<Address> one, ServerRow<Address> other) {
    int end = Math.min(end(one), end(other));
    for (int at = Math.max(start(one), start(other)); at < end; at++) {
      if ((maskAt(one, at) & maskAt(other, at)) != 0) {
        return true;
      }
    }
    return false;
  }
}
