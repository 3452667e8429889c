package io.ferrule.modbus.master;

import io.ferrule.api.config.Settings;
import io.ferrule.api.point.Access;
import io.ferrule.mapping.DeviceRow;
import io.ferrule.mapping.DeviceTable;
import io.ferrule.modbus.Address;
import io.ferrule.modbus.ModbusSyntax;
import io.ferrule.polling.FieldPoint;
import io.ferrule.polling.Verify;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Reads a device's table, and checks its rows against what Modbus allows and each other. */
final class Rows {
  private static final int MOST_WRITTEN = 123;

  private final Map<Address, List<Claim>> claims = new HashMap<>();

  /** The bits that a row writes at one address. */
  private record Claim(DeviceRow<Syntax.Spot> row, int mask) {}

  private Rows() {}

  static List<FieldPoint<Place>> read(Settings settings, int base) {
    Syntax syntax = new Syntax(new ModbusSyntax(base));
    return DeviceTable.read(settings, syntax).stream().map(new Rows()::check).toList();
  }

  private FieldPoint<Place> check(DeviceRow<Syntax.Spot> row) {
    Address address = row.address().address();
    Verify verify = row.address().verify();
    Place place = new Place(address.area(), address.offset(), row.conversion());
    int most = row.access().writable() ? MOST_WRITTEN : place.area().mostRead();
    if (place.count() > most) {
      row.error(
          "%s takes %s registers, and one request holds %s; share it between rows"
              .formatted(row.conversion().type(), place.count(), most));
    } else if (verify != Verify.NO && row.access() != Access.READ_WRITE) {
      row.error("a verified row is both written and read; set its access to rw");
    } else if (row.access().writable()) {
      claim(row, place);
    }
    return new FieldPoint<>(row.info(), place, row.interval(), row.writeLimit(), verify);
  }

  private void claim(DeviceRow<Syntax.Spot> row, Place place) {
    for (int at = place.start(); at < place.end(); at++) {
      List<Claim> here =
          claims.computeIfAbsent(new Address(place.area(), at), absent -> new ArrayList<>(1));
      int mask = place.mask(at);
      for (Claim other : here) {
        if ((other.mask() & mask) != 0) {
          row.error(
              "%s at %s overlaps %s in line %s, and both can be written; set one's access to r"
                  .formatted(
                      row.name(), row.info().address(), other.row().name(), other.row().line()));
          return;
        }
      }
      here.add(new Claim(row, mask));
    }
  }
}
