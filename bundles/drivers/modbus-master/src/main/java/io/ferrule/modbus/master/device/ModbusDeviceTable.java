package io.ferrule.modbus.master.device;

import io.ferrule.api.config.Settings;
import io.ferrule.api.point.Access;
import io.ferrule.mapping.DeviceRow;
import io.ferrule.mapping.DeviceTable;
import io.ferrule.modbus.Address;
import io.ferrule.polling.FieldPoint;
import io.ferrule.polling.Verify;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Reads a device's table, and checks its rows against what Modbus allows and each other. */
public final class ModbusDeviceTable {

  private final Map<Address, List<WrittenBits>> writtenBits = new HashMap<>();
  private final List<DeviceRow<RowSyntax.RowAddress>> rows;
  private final List<FieldPoint<PointAddress>> points;

  /** The bits that a row writes at one address. */
  private record WrittenBits(DeviceRow<RowSyntax.RowAddress> row, int mask) {}

  public ModbusDeviceTable(Settings settings, int base) {
    RowSyntax syntax = RowSyntax.read(settings, base);
    if (settings.get("table", "").isEmpty()) {
      settings.warning(
          "table",
          "missing, so the device has no points; name a CSV file in etc/tables, or discover a SunSpec device's points");
      rows = List.of();
    } else {
      rows = DeviceTable.readWithExponents(settings, syntax);
    }
    points = rows.stream().map(this::check).toList();
    PartialOverlaps overlaps = new PartialOverlaps();
    rows.forEach(row -> overlaps.add(row, row.address().with(row.conversion())));
    overlaps.report();
  }

  public List<? extends DeviceRow<?>> rows() {
    return rows;
  }

  public List<FieldPoint<PointAddress>> points() {
    return points;
  }

  private FieldPoint<PointAddress> check(DeviceRow<RowSyntax.RowAddress> row) {
    Verify verify = row.address().verify();
    PointAddress pointAddress = row.address().with(row.conversion());
    int most = row.access().writable() ? pointAddress.mostWritten() : pointAddress.mostRead();
    if (pointAddress.count() > most) {
      row.error(
          "%s takes %s registers, and one request holds %s; split it into several rows"
              .formatted(row.conversion().type(), pointAddress.count(), most));
    } else if (verify != Verify.NO && row.access() != Access.READ_WRITE) {
      row.error("verify needs a row that is both written and read; set its access to rw");
    } else if (row.access().writable()) {
      checkOverlap(row, pointAddress);
    }
    return new FieldPoint<>(row.info(), pointAddress, row.interval(), row.writeLimit(), verify);
  }

  private void checkOverlap(DeviceRow<RowSyntax.RowAddress> row, PointAddress pointAddress) {
    for (int at = pointAddress.start(); at < pointAddress.end(); at++) {
      List<WrittenBits> here =
          writtenBits.computeIfAbsent(
              new Address(pointAddress.area(), at), absent -> new ArrayList<>(1));
      int mask = pointAddress.mask(at);
      for (WrittenBits other : here) {
        if ((other.mask() & mask) != 0) {
          row.error(
              "%s at %s overlaps %s in line %s, and both can be written; set one's access to r"
                  .formatted(
                      row.name(), row.info().address(), other.row().name(), other.row().line()));
          return;
        }
      }
      here.add(new WrittenBits(row, mask));
    }
  }
}
